/** The banner. Each notice has a topic, by which it is withdrawn once it no longer holds. */
import { element } from "./dom";

type Topic = "webgl" | "link" | "storage" | "copy" | "image";

const notices = new Map<Topic, string>();

function show(): void {
  const banner = element("notice-text", HTMLElement);
  const text = [...notices.values()].join("\n");
  if (banner.textContent !== text) banner.textContent = text;
  element("notice", HTMLElement).hidden = !notices.size;
}

export function notify(topic: Topic, text: string): void {
  notices.set(topic, text);
  show();
}

export function withdraw(topic: Topic): void {
  if (notices.delete(topic)) show();
}

element("notice-close", HTMLButtonElement).addEventListener("click", () => {
  notices.clear();
  show();
});
