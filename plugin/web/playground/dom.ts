/** The page is only ever given text, never markup. */

export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no #${id}`);
  return found;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  text = "",
  className = "",
) {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Copies text, and says so on the button for a moment. Returns false if the browser forbids it. */
export async function copy(text: string, button: HTMLButtonElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    return false;
  }
  const label = (button.dataset.label ??= button.textContent);
  button.textContent = "Copied";
  setTimeout(() => (button.textContent = label), 1500);
  return true;
}

/** Makes a group of buttons choose one of their `value`s. Returns a function that chooses too. */
export function choice(id: string, onChoose: (value: string) => void): (value: string) => void {
  const buttons = [...element(id, HTMLElement).querySelectorAll("button")];
  const choose = (value: string) => {
    for (const button of buttons) button.ariaPressed = String(button.value === value);
    onChoose(value);
  };
  for (const button of buttons)
    button.addEventListener("click", () => {
      choose(button.value);
    });
  return choose;
}
