/**
 * Stands between an application and the methods of its context.
 *
 * The browser compiles each shader as it was written, so errors are the browser's own. The filtered
 * text takes its place when a program is linked, and only then is it known to work. A shader object
 * holds other text just for the length of a compile, so getShaderSource stays true.
 */
import { isEssl3, Macros, macrosIn, type Context } from "./macros.js";
import { isPlainlySmooth } from "./screen.js";
import { givenUp, type Cost, type Job, type Translation, type Translator } from "./translator.js";

/** What became of a fragment shader. */
export interface ShaderEvent {
  /** The application's text. */
  source: string;
  /** The text in use in its place, or null if the application's own is. */
  code: string | null;
  /** Why filtering was given up, or null if it worked or there was nothing to filter. */
  problem: string | null;
  /** What was filtered, or why nothing was. Reading the latter may compile the shader again. */
  readonly reason: string;
  /** The compiler's estimate, or null if the shader is not filtered. */
  cost: Cost | null;
}

export interface Choices {
  /** More of blslc's flags, such as "-fbandlimit-quality=fast". */
  flags?: readonly string[];
  /** Asked about each fragment shader: whether to filter it, or more flags to filter it with. */
  select?: (source: string) => boolean | readonly string[];
  /** Hears of each fragment shader. Of a filtered one, it hears when its program has linked. */
  onShader?: (event: ShaderEvent) => void;
}

/** A shader object since the application last compiled it. */
interface Compiled {
  type: GLenum;
  source: string;
  /** The text that the browser compiled for the application, and the one that it compiled last. */
  own: string;
  held: string;
  job?: Job;
  translation?: Translation | Promise<Translation>;
  /** Whether the last event, if there was one, called it filtered. */
  wasFiltered?: boolean;
}

const COMPLETION_STATUS_KHR = 0x91b1;
/** After any of these, the application depends on a link, and another would break it. */
const USES = [
  "useProgram",
  "getUniformLocation",
  "getAttribLocation",
  "getActiveUniform",
  "getUniformBlockIndex",
  "uniformBlockBinding",
];

function leftAlone(reason: string): Translation {
  return { code: null, problem: null, reason, cost: null };
}

const HAS_ERROR = leftAlone("the browser refuses it as it is");
const TOO_LATE = leftAlone(
  "it was used before the worker had filtered it; the next compile will be",
);

export class Interceptor {
  readonly #gl: Context;
  readonly #translator: Translator;
  readonly #choices: Choices;
  readonly #macros: Macros;
  readonly #native: Pick<Context, "compileShader" | "linkProgram" | "getProgramParameter">;
  readonly #shaders = new WeakMap<WebGLShader, Compiled>();
  /** Programs that are linked plain while the worker works, and that nothing has used yet. */
  readonly #waiting = new WeakMap<WebGLProgram, { fragment: Compiled; isReady: boolean }>();
  readonly #replaced: Record<string, unknown> = {};

  constructor(gl: Context, translator: Translator, choices: Choices, hasWorker: boolean) {
    this.#gl = gl;
    this.#translator = translator;
    this.#choices = choices;
    this.#macros = Macros.of(gl);
    this.#native = {
      compileShader: gl.compileShader.bind(gl),
      linkProgram: gl.linkProgram.bind(gl),
      getProgramParameter: gl.getProgramParameter.bind(gl),
    };
    this.#after("compileShader", (shader) => {
      this.#compiled(shader as WebGLShader);
    });
    this.#after("getExtension", (name) => {
      this.#macros.noteEnabled(String(name));
    });
    this.#replace("linkProgram", (native, words) =>
      this.#link(words[0] as WebGLProgram) ? undefined : native(...words),
    );
    if (!hasWorker) return;
    this.#replace("getProgramParameter", (native, words) => {
      const isHeldBack =
        words[1] === COMPLETION_STATUS_KHR && !this.#catchUp(words[0] as WebGLProgram);
      return isHeldBack ? false : native(...words);
    });
    for (const name of USES.filter((each) => each in gl))
      this.#after(name, (program) => {
        this.#stopWaiting(program as WebGLProgram);
      });
  }

  uninstall(): void {
    Object.assign(this.#gl, this.#replaced);
  }

  #replace(
    name: string,
    method: (native: (...words: unknown[]) => unknown, words: unknown[]) => unknown,
  ) {
    const methods = this.#gl as unknown as Record<string, (...words: unknown[]) => unknown>;
    const before = (this.#replaced[name] = methods[name]);
    methods[name] = (...words) => method((...given) => before?.apply(this.#gl, given), words);
  }

  #after(name: string, hear: (first: unknown) => void): void {
    this.#replace(name, (native, words) => {
      const result = native(...words);
      hear(words[0]);
      return result;
    });
  }

  #isCompiled(shader: WebGLShader): boolean {
    return !!this.#gl.getShaderParameter(shader, this.#gl.COMPILE_STATUS);
  }

  #isLinked(program: WebGLProgram): boolean {
    return !!this.#native.getProgramParameter(program, this.#gl.LINK_STATUS);
  }

  /** Has the browser compile this text for the shader, unless that is what it compiled last. */
  #hold(shader: WebGLShader, compiled: Compiled, text: string): void {
    if (compiled.held === text) return;
    const shown = this.#gl.getShaderSource(shader) ?? "";
    this.#gl.shaderSource(shader, (compiled.held = text));
    this.#native.compileShader(shader);
    this.#gl.shaderSource(shader, shown);
  }

  #tell(compiled: Compiled, { code, problem, reason, cost }: Translation): void {
    if (compiled.wasFiltered === !!code) return;
    compiled.wasFiltered = !!code;
    const { source, job } = compiled;
    const explain = () => reason ?? (job ? this.#translator.explain(job) : "");
    if (problem) console.warn(`Bandlimit left a shader as it was: ${problem}`);
    this.#choices.onShader?.({
      source,
      code,
      problem,
      cost,
      get reason() {
        return explain();
      },
    });
  }

  /** WebGL 2 offers no derivatives to ESSL 1.00, so there both stages become ESSL 3.00. */
  #needsUpgrade(source: string): boolean {
    return "texStorage2D" in this.#gl && !isEssl3(source);
  }

  #jobFor(text: string, more: readonly string[]): Job {
    const { source, flags } = this.#macros.forCompiler(text);
    const version = this.#needsUpgrade(source) ? ["--emit-version=300"] : [];
    return { source, flags: [...more, ...flags, "--emit=essl", ...version] };
  }

  #asItStands(shader: WebGLShader): Compiled {
    const type = this.#gl.getShaderParameter(shader, this.#gl.SHADER_TYPE) as GLenum;
    const source = this.#gl.getShaderSource(shader) ?? "";
    return { type, source, own: source, held: source };
  }

  #compiled(shader: WebGLShader): void {
    const gl = this.#gl;
    if (!gl.isShader(shader)) return;
    const compiled = this.#asItStands(shader);
    const { source } = compiled;
    compiled.own = this.#macros.forBrowser(source);
    this.#shaders.set(shader, compiled);
    this.#hold(shader, compiled, compiled.own);
    if (compiled.type !== gl.FRAGMENT_SHADER) return;
    const { flags = [], select = () => true } = this.#choices;
    const choice = select(source);
    if (!choice) {
      this.#tell(compiled, leftAlone("select passed it over"));
      return;
    }
    const chosen = [...flags, ...(Array.isArray(choice) ? (choice as string[]) : [])];
    if (!chosen.length && isPlainlySmooth(source)) {
      this.#tell(compiled, leftAlone("it has no edge, wave or pattern to filter"));
      return;
    }
    compiled.job = this.#jobFor(source, [
      "-O",
      ...chosen,
      "-fbandlimit-summary",
      "--emit-if-filtered",
    ]);
    const take = (translation: Translation) => {
      // The application's own errors are for the browser to give.
      const isRefused =
        (translation.code ?? translation.problem) &&
        gl.isShader(shader) &&
        !this.#isCompiled(shader);
      compiled.translation = isRefused ? HAS_ERROR : translation;
      if (!compiled.translation.code) this.#tell(compiled, compiled.translation);
      return compiled.translation;
    };
    const translation = this.#translator.translate(compiled.job);
    if (translation instanceof Promise) compiled.translation = translation.then(take);
    else take(translation);
  }

  #attached(program: WebGLProgram, type: GLenum): [WebGLShader, Compiled] | undefined {
    for (const shader of this.#gl.getAttachedShaders(program) ?? []) {
      const compiled = this.#shaders.get(shader) ?? this.#asItStands(shader);
      if (compiled.type === type) return [shader, compiled];
    }
    return undefined;
  }

  /** Returns whether it has linked the program. */
  #link(program: WebGLProgram): boolean {
    const gl = this.#gl;
    this.#waiting.delete(program);
    const [shader, fragment] =
      (gl.isProgram(program) && this.#attached(program, gl.FRAGMENT_SHADER)) || [];
    const translation = fragment?.translation;
    if (!shader || !translation) return false;
    const outcome =
      translation instanceof Promise
        ? translation
        : translation.code && this.#linkFiltered(program, [shader, fragment], translation.code);
    if (outcome === true && !(translation instanceof Promise)) {
      this.#tell(fragment, translation);
      return true;
    }
    this.#hold(shader, fragment, fragment.own);
    this.#native.linkProgram(program);
    if (outcome instanceof Promise) {
      const waiting = { fragment, isReady: false };
      this.#waiting.set(program, waiting);
      void outcome.finally(() => (waiting.isReady = true));
    } else if (typeof outcome === "string")
      this.#tell(fragment, this.#isLinked(program) ? givenUp(outcome) : HAS_ERROR);
    return true;
  }

  /** Returns true, or why not, or a promise if the worker has the vertex shader still to do. */
  #linkFiltered(program: WebGLProgram, fragment: [WebGLShader, Compiled], code: string) {
    const gl = this.#gl;
    if (!this.#needsUpgrade(fragment[1].source)) {
      const missing = macrosIn(code).find((macro) => !this.#macros.borrow(macro));
      return missing
        ? `the context lacks ${missing}`
        : this.#linkAs(program, [[...fragment, code]]);
    }
    const vertex = this.#attached(program, gl.VERTEX_SHADER);
    if (!vertex || isEssl3(vertex[1].source) || !this.#isCompiled(vertex[0]))
      return "it has no vertex shader that suits it";
    const upgraded = this.#translator.translate(
      this.#jobFor(vertex[1].source, ["-fshader-stage=vert"]),
    );
    if (upgraded instanceof Promise) return upgraded;
    if (!upgraded.code) return `its vertex shader has no ESSL 3.00: ${upgraded.problem ?? ""}`;
    const outcome = this.#linkAs(program, [
      [...fragment, code],
      [...vertex, upgraded.code],
    ]);
    // Either may yet be linked with another shader of ESSL 1.00.
    for (const [shader, compiled] of [fragment, vertex]) this.#hold(shader, compiled, compiled.own);
    return outcome;
  }

  #linkAs(program: WebGLProgram, stages: [WebGLShader, Compiled, string][]): true | string {
    const gl = this.#gl;
    for (const stage of stages) this.#hold(...stage);
    this.#native.linkProgram(program);
    if (this.#isLinked(program)) return true;
    const [refused] = stages.find(([shader]) => !this.#isCompiled(shader)) ?? [];
    return refused
      ? `the browser refused the filtered code: ${gl.getShaderInfoLog(refused) ?? ""}`
      : `the filtered code did not link: ${gl.getProgramInfoLog(program) ?? ""}`;
  }

  /** Links a program again once the worker is done. Returns false until then. */
  #catchUp(program: WebGLProgram): boolean {
    const waiting = this.#waiting.get(program);
    if (!waiting?.isReady) return !waiting;
    const { fragment } = waiting;
    const isWhole =
      this.#gl.isProgram(program) &&
      this.#attached(program, this.#gl.VERTEX_SHADER) &&
      this.#attached(program, this.#gl.FRAGMENT_SHADER)?.[1] === fragment;
    if (isWhole && fragment.wasFiltered !== false) this.#link(program);
    else this.#stopWaiting(program);
    return !this.#waiting.has(program);
  }

  #stopWaiting(program: WebGLProgram): void {
    const fragment = this.#waiting.get(program)?.fragment;
    if (!fragment) return;
    this.#waiting.delete(program);
    void Promise.resolve(fragment.translation).then(() => {
      this.#tell(fragment, TOO_LATE);
    });
  }
}
