/** The tabs of filtered code. Copy is disabled for as long as the code is out of date. */
import { asFunction, withoutUnused, type Wrapped } from "./as-function";
import { compile, compilePlain } from "./compiler";
import { dialectOf, versionOf, type Dialect } from "./dialect";
import type { ShaderDocument } from "./document";
import { choice, copy, element } from "./dom";
import { Editor } from "./editor";
import { notify, withdraw } from "./notices";

const OWN_FLAGS: Record<Dialect, string[]> = {
  Shadertoy: ["--function=mainImage"],
  WebGL: ["--emit=essl"],
  OpenGL: ["--emit=glsl", "--emit-version=source"],
  Vulkan: ["--emit=glsl", "--emit-version=source"],
};

interface Engine {
  /** Tells the compiler the language. */
  file: string;
  flags: string[];
  advice: (call: string) => string;
}

const ENGINES: Record<string, Engine> = {
  Godot: {
    file: "function.gdshaderinc",
    flags: [],
    advice: (call) => `Paste it above fragment(), and call ${call} there.`,
  },
  "three.js": {
    file: "function.glsl",
    flags: [],
    advice: (call) => `Paste it above a fragment shader's main(), and call ${call} there.`,
  },
  Unity: {
    file: "function.glsl",
    flags: ["--emit=hlsl"],
    advice: (call) =>
      `Save it as a Custom Function node's file. The node is ${call.replace("_float", "")}, with the output Out.`,
  },
  Unreal: {
    file: "function.glsl",
    flags: ["--emit=hlsl"],
    advice: (call) =>
      `Save it as a .ush file that a Custom node includes, with the code: return ${call};`,
  },
};

interface Output {
  text: string;
  ok: boolean;
  advice?: string;
}

function failed(log: string): Output {
  return { ok: false, text: log.replace(/^(?=.)/gm, "// ") };
}

function adviceOn(code: string): string {
  const [condition = ""] = /^#if defined\(GL_.*/m.exec(code) ?? [];
  const calls = Array.from(
    condition.matchAll(/GL_((?:OES|EXT)_\w+)/g),
    ([, name = ""]) => `gl.getExtension("${name}")`,
  );
  return calls.length
    ? `This is for WebGL 1, and draws plain until the page calls ${calls.join(" and ")}.`
    : "";
}

async function inOwnDialect(shader: ShaderDocument): Promise<Output> {
  const result = await compile(shader, OWN_FLAGS[dialectOf(shader.source)]);
  if (!result.ok) return failed(result.log);
  if (!result.filtered)
    return { ok: true, text: shader.source, advice: result.log || "Nothing was filtered." };
  // Libraries put their own lines before a source with no version.
  const text = versionOf(shader.source) ? result.code : result.code.replace(/^#version 100\n/, "");
  return { ok: true, text, advice: adviceOn(text) };
}

async function inLanguage(shader: ShaderDocument, language: string): Promise<Output> {
  const version = language === "essl" ? ["--emit-version=300"] : [];
  const result = await compile(shader, [`--emit=${language}`, ...version]);
  return result.ok ? { ok: true, text: result.code } : failed(result.log);
}

const callOf = ({ name, parameters }: Wrapped) => `${name}(${parameters.join(", ")})`;

async function asFunctionFor(shader: ShaderDocument, engine: string): Promise<Output> {
  const [plain, chosen] = [await compilePlain(shader), ENGINES[engine]];
  if (!plain.ok || !chosen) return failed(plain.log);
  const wrapped = asFunction(plain.code, engine === "Unity");
  const flags = [`--function=${wrapped.name}`, ...chosen.flags];
  const result = await compile({ ...shader, source: wrapped.source }, flags, chosen.file);
  if (!result.ok || !result.filtered) {
    const reasons = result.diagnostics.map(({ message }) => message);
    return failed(["It cannot be filtered as a function.", ...reasons].join("\n"));
  }
  const text = withoutUnused(result.code, wrapped.name);
  return { ok: true, text, advice: chosen.advice(callOf(wrapped)) };
}

export class Outputs {
  readonly #editor = new Editor(element("output", HTMLElement), "The filtered code");
  readonly #copy = element("copy", HTMLButtonElement);
  readonly #advice = element("output-advice", HTMLElement);
  readonly #engine = element("engine", HTMLSelectElement);
  readonly showTab: (tab: string) => void;
  #tab = "source";
  /** Unset while a compile is owed. */
  #shader: ShaderDocument | undefined;
  #revision = 0;

  constructor() {
    this.showTab = choice("tabs", (tab) => {
      element("code", HTMLElement).dataset.tab = this.#tab = tab;
      this.#editor.reset("");
      this.#advice.textContent = "";
      void this.show(this.#shader);
    });
    this.#engine.append(...Object.keys(ENGINES).map((engine) => new Option(engine)));
    this.#engine.addEventListener("change", () => void this.show(this.#shader));
    this.#copy.addEventListener("click", () => {
      void copy(this.#editor.text, this.#copy).then((copied) => {
        if (copied) withdraw("copy");
        else notify("copy", "The browser forbids copying. Select the code and copy it by hand.");
      });
    });
  }

  /** Without a document, waits for one. */
  async show(shader: ShaderDocument | undefined): Promise<void> {
    const wanted = ++this.#revision;
    this.#shader = shader;
    this.#copy.disabled = true;
    withdraw("copy");
    if (shader) element("own-tab", HTMLElement).textContent = dialectOf(shader.source);
    if (!shader || this.#tab === "source") return;
    const output = await this.#outputFor(shader);
    if (wanted !== this.#revision) return;
    this.#editor.reset(output.text);
    this.#advice.textContent = output.advice ?? "";
    this.#copy.disabled = !output.ok;
  }

  #outputFor(shader: ShaderDocument): Promise<Output> {
    if (this.#tab === "own") return inOwnDialect(shader);
    if (this.#tab === "function") return asFunctionFor(shader, this.#engine.value);
    return inLanguage(shader, this.#tab);
  }
}
