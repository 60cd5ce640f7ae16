/**
 * Filters the fragment shaders of a WebGL context as the application compiles them.
 *
 * Only compileShader and linkProgram are replaced. A shader object holds the filtered text just for
 * the length of a compile, so getShaderSource, and error messages that quote it, stay true.
 */
import { createCompiler, type Compiler, type LoadOptions } from "./index.js";

type Context = WebGLRenderingContext | WebGL2RenderingContext;

/** What became of one compile of a fragment shader. */
export interface ShaderEvent {
  /** The application's text. */
  source: string;
  /** The text in use in its place, or null if the application's own is. */
  code: string | null;
  /** Why filtering was given up, or null if it worked or there was nothing to filter. */
  problem: string | null;
}

export interface FilterOptions extends LoadOptions {
  /** More of blslc's flags, such as "-fbandlimit-quality=fast". */
  flags?: readonly string[];
  /** A compiler that is already loaded. */
  compiler?: Compiler;
  /** Hears of each fragment shader, and again if its program then fails to link. */
  onShader?: (event: ShaderEvent) => void;
}

type Filtering = Omit<ShaderEvent, "source">;

const CACHE_SIZE = 256;
/** What filtered ESSL 1.00 uses if it is there. WebGL 2 has neither, and gives null. */
const EXTENSIONS = ["OES_standard_derivatives", "EXT_shader_texture_lod"];

let defaultCompiler: Promise<Compiler> | undefined;
const caches = new WeakMap<Compiler, Map<string, Filtering>>();
const installed = new WeakMap<Context, () => void>();

function filter(compiler: Compiler, source: string, flags: readonly string[]): Filtering {
  const result = compiler.compile(source, { flags: ["-O", ...flags, "--emit=essl"] });
  if (result.ok && result.filtered) {
    // A new name would hide a uniform from the application, or a varying from its vertex shader.
    const renamed = result.diagnostics.find(({ message }) =>
      message.includes("reserves this name"),
    );
    return renamed
      ? { code: null, problem: renamed.message }
      : { code: result.code, problem: null };
  }
  const hasReason = !result.ok || result.log.includes("left unfiltered");
  return { code: null, problem: hasReason ? result.log.trim() : null };
}

/** The cache serves every context of a compiler, and forgets what was used longest ago. */
function cachedFilter(compiler: Compiler, source: string, flags: readonly string[]): Filtering {
  const cache = caches.get(compiler) ?? new Map<string, Filtering>();
  caches.set(compiler, cache);
  const key = JSON.stringify(flags) + source;
  const filtering = cache.get(key) ?? filter(compiler, source, flags);
  cache.delete(key);
  cache.set(key, filtering);
  const [oldest = key] = cache.keys();
  if (cache.size > CACHE_SIZE) cache.delete(oldest);
  return filtering;
}

function install(gl: Context, compiler: Compiler, options: FilterOptions): () => void {
  const { flags = [], onShader } = options;
  const native = {
    compileShader: gl.compileShader.bind(gl),
    linkProgram: gl.linkProgram.bind(gl),
  };
  /** The application's text for each shader that is compiled from a filtered one. */
  const originals = new WeakMap<WebGLShader, string>();
  const isCompiled = (shader: WebGLShader) => !!gl.getShaderParameter(shader, gl.COMPILE_STATUS);
  const isLinked = (program: WebGLProgram) => !!gl.getProgramParameter(program, gl.LINK_STATUS);

  function compileAs(shader: WebGLShader, text: string): void {
    const shown = gl.getShaderSource(shader) ?? "";
    gl.shaderSource(shader, text);
    native.compileShader(shader);
    gl.shaderSource(shader, shown);
  }

  function tell(event: ShaderEvent): void {
    if (event.problem) console.warn(`Bandlimit left a shader as it was: ${event.problem}`);
    onShader?.(event);
  }

  function substitute(shader: WebGLShader, source: string): Filtering {
    const filtering = cachedFilter(compiler, source, flags);
    if (!filtering.code && !filtering.problem) return filtering;
    // The application's own errors are for the browser to give.
    if (!isCompiled(shader)) return { code: null, problem: null };
    if (!filtering.code) return filtering;
    // Asked for each time, since a lost context forgets them.
    for (const name of EXTENSIONS) if (filtering.code.includes(name)) gl.getExtension(name);
    compileAs(shader, filtering.code);
    if (isCompiled(shader)) return filtering;
    const problem = `the browser refused the filtered code: ${gl.getShaderInfoLog(shader) ?? ""}`;
    native.compileShader(shader);
    return { code: null, problem };
  }

  gl.compileShader = (shader) => {
    native.compileShader(shader);
    originals.delete(shader);
    if (!gl.isShader(shader)) return;
    if (gl.getShaderParameter(shader, gl.SHADER_TYPE) !== gl.FRAGMENT_SHADER) return;
    const source = gl.getShaderSource(shader) ?? "";
    const filtering = substitute(shader, source);
    if (filtering.code) originals.set(shader, source);
    tell({ source, ...filtering });
  };

  gl.linkProgram = (program) => {
    native.linkProgram(program);
    const shader = gl.getAttachedShaders(program)?.find((each) => originals.has(each));
    const source = shader && originals.get(shader);
    if (!shader || source === undefined || isLinked(program)) return;
    const problem = `the filtered code did not link: ${gl.getProgramInfoLog(program) ?? ""}`;
    originals.delete(shader);
    compileAs(shader, source);
    native.linkProgram(program);
    tell({ source, code: null, problem: isLinked(program) ? problem : null });
  };

  return () => Object.assign(gl, native);
}

/**
 * From when the promise resolves, each fragment shader that `gl` compiles is filtered. A shader that
 * cannot be is used as it is, and so are all if the compiler cannot be loaded: the console says why.
 * A second call replaces the first. The result is a function that ends the filtering.
 */
export async function filterShaders(gl: Context, options: FilterOptions = {}): Promise<() => void> {
  if (typeof (gl as Partial<Context> | null)?.compileShader !== "function")
    throw new TypeError("filterShaders takes a WebGL context");
  let compiler: Compiler;
  try {
    compiler = await (options.compiler ??
      (options.wasm ? createCompiler(options) : (defaultCompiler ??= createCompiler())));
  } catch (error) {
    defaultCompiler = undefined;
    console.warn(`Bandlimit could not be loaded, so no shader is filtered: ${String(error)}`);
    return () => undefined;
  }
  installed.get(gl)?.();
  const uninstall = install(gl, compiler, options);
  installed.set(gl, uninstall);
  return () => {
    if (installed.get(gl) === uninstall && installed.delete(gl)) uninstall();
  };
}
