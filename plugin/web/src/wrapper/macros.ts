/**
 * Which extensions' macros a context defines for the application.
 *
 * The wrapper enables extensions that the filter needs. Their macros are hidden from the
 * application's shaders, which would otherwise take other branches than they do without it.
 */

export type Context = WebGLRenderingContext | WebGL2RenderingContext;

const CONDITION = /^[ \t]*#[ \t]*(?:if|elif)(?:.*\\\r?\n)*.*/gm;
const MACRO = /\bGL_(?!ES\b)\w+/g;

export function isEssl3(source: string): boolean {
  return /^\s*#\s*version\s+300/.test(source.replace(/^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/, ""));
}

/** Those that its conditions test. */
export function macrosIn(source: string): string[] {
  if (!source.includes("GL_")) return [];
  return [...new Set(source.match(CONDITION)?.join("\n").match(MACRO))];
}

/** Nothing defines a name that starts with Gl_. */
function hide(source: string, isHidden: (macro: string) => boolean): string {
  return source.replace(CONDITION, (condition) =>
    condition.replace(MACRO, (macro) => (isHidden(macro) ? `Gl${macro.slice(2)}` : macro)),
  );
}

const byContext = new WeakMap<Context, Macros>();

export class Macros {
  readonly #gl: Context;
  readonly #native: Pick<Context, "compileShader"> & { getExtension(name: string): unknown };
  readonly #answers = new Map<string, boolean>();
  /** The macros, in lower case, of the extensions that only the wrapper has enabled. */
  readonly #borrowed = new Set<string>();

  /** Before the context's methods are replaced. */
  static of(gl: Context): Macros {
    const macros = byContext.get(gl) ?? new Macros(gl);
    byContext.set(gl, macros);
    macros.#answers.clear();
    return macros;
  }

  private constructor(gl: Context) {
    this.#gl = gl;
    this.#native = {
      compileShader: gl.compileShader.bind(gl),
      getExtension: gl.getExtension.bind(gl),
    };
    gl.canvas.addEventListener(
      "webglcontextrestored",
      () => {
        this.#answers.clear();
      },
      true,
    );
  }

  /** The application has enabled this extension. */
  noteEnabled(extension: string): void {
    this.#borrowed.delete(`gl_${extension.toLowerCase()}`);
    this.#answers.clear();
  }

  /** Enables the extension of an ESSL 1.00 macro. Returns whether the macro is defined now. */
  borrow(macro: string): boolean {
    if (this.#isDefined(macro, false)) return true;
    if (!this.#native.getExtension(macro.slice("GL_".length))) return false;
    this.#borrowed.add(macro.toLowerCase());
    this.#answers.clear();
    return this.#isDefined(macro, false);
  }

  /** The text that gives the browser's compiler the application's own macros. */
  forBrowser(source: string): string {
    return this.#borrowed.size ? hide(source, (macro) => this.#isBorrowed(macro)) : source;
  }

  /** The same for ours. */
  forCompiler(source: string): { source: string; flags: string[] } {
    const essl3 = isEssl3(source);
    const all = macrosIn(source);
    const defined = all.filter(
      (macro) => !this.#isBorrowed(macro) && this.#isDefined(macro, essl3),
    );
    return {
      source: all.length ? hide(source, (macro) => !defined.includes(macro)) : source,
      flags: [
        essl3 ? "-std=300es" : "-std=100",
        ...defined.map((macro) => `-fdialect-extension=${macro}`),
      ],
    };
  }

  #isBorrowed(macro: string): boolean {
    return this.#borrowed.has(macro.toLowerCase());
  }

  /** Only the browser's compiler knows, since extensions and macros do not match one for one. */
  #isDefined(macro: string, essl3: boolean): boolean {
    const gl = this.#gl;
    const probe = `${essl3 ? "#version 300 es" : ""}\n#ifdef ${macro}\nvoid main() {}\n#endif\n`;
    const known = this.#answers.get(probe);
    if (known !== undefined) return known;
    const shader = gl.createShader(gl.FRAGMENT_SHADER);
    if (!shader) return false;
    gl.shaderSource(shader, probe);
    this.#native.compileShader(shader);
    const answer = !!gl.getShaderParameter(shader, gl.COMPILE_STATUS);
    gl.deleteShader(shader);
    this.#answers.set(probe, answer);
    return answer;
  }
}
