/** Filters the fragment shaders of a WebGL context as the application compiles them. */
import {
  createCompiler,
  createWorkerCompiler,
  type Compiler,
  type WorkerCompiler,
  type WorkerOptions,
} from "./index.js";
import { STAMP } from "./stamp.js";
import { Cache } from "./wrapper/cache.js";
import { Interceptor, type Choices } from "./wrapper/interceptor.js";
import type { Context } from "./wrapper/macros.js";
import { Translator, type Translation } from "./wrapper/translator.js";

export type { ShaderEvent } from "./wrapper/interceptor.js";
export type { Cost } from "./wrapper/translator.js";

export interface FilterOptions extends Choices, WorkerOptions {
  /** A compiler that is already loaded. */
  compiler?: Pick<Compiler, "compile"> & Partial<Compiler>;
  /** Whether to compile in a worker. A shader that is used before that is done draws plain. */
  worker?: boolean;
  /** False keeps results only for as long as the page is open. */
  cache?: boolean;
}

let defaultCompiler: Promise<Compiler> | undefined;
let storedCache: Promise<Cache<Translation>> | undefined;
/** By their time limits. Contexts share them, since each has a compiler's memory. */
const defaultWorkers = new Map<number | undefined, WorkerCompiler>();
const passingCaches = new WeakMap<object, Cache<Translation>>();
const installed = new WeakMap<Context, Interceptor>();

async function workerFor({ wasm, timeLimit }: WorkerOptions): Promise<WorkerCompiler> {
  const worker = await createWorkerCompiler({ wasm, timeLimit });
  if (wasm) return worker;
  if (!defaultWorkers.has(timeLimit)) defaultWorkers.set(timeLimit, worker);
  return defaultWorkers.get(timeLimit) ?? worker;
}

async function translatorFor(options: FilterOptions): Promise<Translator> {
  const { wasm, cache = true } = options;
  const stored = cache && (storedCache ??= new Cache<Translation>().connect());
  const here =
    options.compiler ??
    (await (wasm ? createCompiler({ wasm }) : (defaultCompiler ??= createCompiler())));
  const worker = options.worker ? await workerFor(options) : undefined;
  const version = here.describe?.("version");
  const passing = passingCaches.get(here) ?? new Cache<Translation>();
  passingCaches.set(here, passing);
  const compilers = { here, worker, version: STAMP + (version ?? "") };
  return new Translator(compilers, stored && version ? await stored : passing);
}

/**
 * From when the promise resolves, each fragment shader that `gl` compiles is filtered. A shader that
 * cannot be is used as it is, and so are all if the compiler cannot be loaded: the console says why.
 * A second call replaces the first. The result is a function that ends the filtering.
 */
export async function filterShaders(gl: Context, options: FilterOptions = {}): Promise<() => void> {
  if (typeof (gl as Partial<Context> | null)?.compileShader !== "function")
    throw new TypeError("filterShaders takes a WebGL context");
  let translator: Translator;
  try {
    translator = await translatorFor(options);
  } catch (error) {
    defaultCompiler = undefined;
    console.warn(`Bandlimit could not be loaded, so no shader is filtered: ${String(error)}`);
    return () => undefined;
  }
  installed.get(gl)?.uninstall();
  const interceptor = new Interceptor(gl, translator, options, !!options.worker);
  installed.set(gl, interceptor);
  return () => {
    if (installed.get(gl) === interceptor && installed.delete(gl)) interceptor.uninstall();
  };
}
