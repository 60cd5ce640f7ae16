/** A control for each uniform that the playground does not feed by itself. */
import type { Values } from "./document";
import { create, element, messageOf } from "./dom";
import type { Images } from "./gl/textures";
import type { Uniform } from "./gl/uniforms";
import { colourOf, suggestionsFor, type Suggestion } from "./initial-values";
import { notify, withdraw } from "./notices";

/** Further elements of an array keep their first values. */
const MOST_ELEMENTS = 16;
/** Every WebGL 2 device takes a texture of this size. */
const LARGEST_IMAGE = 2048;

function hexOf(colour: number[]): string {
  const bytes = colour.slice(0, 3).map((part) => Math.round(255 * Math.max(0, Math.min(part, 1))));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

function input(type: string, ariaLabel: string, more: object = {}): HTMLInputElement {
  return Object.assign(create("input"), { type, ariaLabel }, more);
}

function row(name: string, ...controls: HTMLElement[]): HTMLElement {
  const [made, fields] = [create("div", "", "uniform"), create("div")];
  fields.append(...controls);
  made.append(create("code", name), fields);
  return made;
}

async function imageOf(file: File): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(file);
  const scale = Math.min(1, LARGEST_IMAGE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [Math.ceil(scale * bitmap.width), Math.ceil(scale * bitmap.height)];
  const canvas = Object.assign(create("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0, width, height);
  return canvas;
}

function onDrop(target: EventTarget, take: (file: File) => void): void {
  for (const type of ["dragover", "drop"])
    target.addEventListener(type, (event) => {
      const { dataTransfer } = event as DragEvent;
      if (event.defaultPrevented || !dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (dataTransfer.files[0]) take(dataTransfer.files[0]);
    });
}

export class Controls {
  /** What the user has set. A uniform keeps its value while an edit leaves it out. */
  chosen: Values = {};
  readonly images: Images = new Map();
  readonly #panel = element("uniforms", HTMLElement);
  readonly #onChange: () => void;
  #uniforms: Uniform[] = [];
  #suggestions = new Map<string, Suggestion>();
  #shown = "";

  /** `onChange` hears when `chosen` changes. */
  constructor(onChange: () => void) {
    this.#onChange = onChange;
    // Anywhere else, the browser would leave the page to show the file.
    onDrop(window, (file) => {
      const first = this.#uniforms.find(({ kind }) => kind === "sampler2D");
      if (first) void this.#setImage(first.name, file);
      else notify("image", "This shader reads no 2D sampler, so it has no use for an image.");
    });
  }

  /** For every uniform that has a control. */
  get values(): Values {
    const all = [...this.#suggestions].map(([name, { value }]): [string, number[]] => {
      const chosen = Object.hasOwn(this.chosen, name) ? this.chosen[name] : undefined;
      return [name, chosen?.length === value.length ? chosen : value];
    });
    return Object.fromEntries(all);
  }

  show(uniforms: Uniform[], source: string): void {
    const place = ({ name }: Uniform) => source.indexOf(name.replace(/.*\.|\[\d+\]$/g, ""));
    this.#uniforms = uniforms.filter(({ role }) => !role).sort((a, b) => place(a) - place(b));
    const numeric = this.#uniforms.filter(({ rows }) => rows);
    this.#suggestions = suggestionsFor(numeric, source);
    withdraw("image");
    if (this.#shown !== this.#summary()) this.#build();
  }

  /** The controls are built anew only if this changes, so that one in use keeps the focus. */
  #summary(): string {
    const kinds = this.#uniforms.map(({ name, kind }) => name + kind);
    return JSON.stringify([kinds, [...this.#suggestions], this.values]);
  }

  #build(): void {
    const values = this.values;
    const rows = this.#uniforms.flatMap((uniform): HTMLElement | [] => {
      const [suggestion, value] = [this.#suggestions.get(uniform.name), values[uniform.name]];
      if (Number(/\[(\d+)\]/.exec(uniform.name)?.[1]) >= MOST_ELEMENTS) return [];
      if (uniform.kind === "sampler2D") return this.#imageRow(uniform.name);
      return suggestion && value ? this.#valueRow(uniform, suggestion, value) : [];
    });
    this.#panel.replaceChildren(...rows);
    this.#shown = this.#summary();
  }

  #valueRow({ name, kind }: Uniform, { range, isColour }: Suggestion, value: number[]) {
    const step = kind === "float" ? "any" : "1";
    const parts = value.map((_, i) => {
      const label = value.length > 1 ? `${name} ${String(i + 1)}` : name;
      return kind === "bool" ? input("checkbox", label) : input("number", label, { step });
    });
    const [min, max] = range.map(String);
    const fineStep = kind === "float" ? String((range[1] - range[0]) / 1000) : "1";
    const slider = input("range", `${name} slider`, { min, max, step: fineStep });
    const picker = input("color", `${name} picker`);
    const display = (except?: HTMLInputElement) => {
      parts.forEach((part, i) => {
        if (part !== except) Object.assign(part, { value: value[i], checked: !!value[i] });
      });
      slider.value = String(value[0]);
      picker.value = hexOf([...value, 0, 0]);
    };
    const follow = (control: HTMLInputElement, read: () => number[]) => {
      control.addEventListener("input", () => {
        if (!read().every(Number.isFinite)) return;
        value = read();
        this.chosen = { ...this.chosen, [name]: value };
        this.#shown = this.#summary();
        display(control);
        this.#onChange();
      });
    };
    parts.forEach((part, i) => {
      follow(part, () => value.with(i, kind === "bool" ? +part.checked : part.valueAsNumber));
    });
    follow(slider, () => [slider.valueAsNumber]);
    follow(picker, () => [...colourOf(picker.value), ...value.slice(3)]);
    display();
    const hasSlider = value.length === 1 && kind !== "bool";
    const made = row(name, ...(isColour ? [picker] : hasSlider ? [slider] : []), ...parts);
    made.classList.toggle("matrix", value.length > 4);
    return made;
  }

  #imageRow(name: string): HTMLElement {
    const image = this.images.get(name);
    const chooser = input("file", `${name} image`, { accept: "image/*", hidden: true });
    const button = create("button", "Drop or choose…");
    button.addEventListener("click", () => {
      chooser.click();
    });
    chooser.addEventListener("change", () => {
      if (chooser.files?.[0]) void this.#setImage(name, chooser.files[0]);
    });
    const made = row(name, image ?? create("span", "Noise"), button, chooser);
    onDrop(made, (file) => void this.#setImage(name, file));
    return made;
  }

  async #setImage(name: string, file: File): Promise<void> {
    try {
      this.images.set(name, await imageOf(file));
      withdraw("image");
      this.#build();
    } catch (error) {
      notify("image", `${file.name} cannot be read as an image. ${messageOf(error)}`);
    }
  }
}
