/** Compiles in a worker, one shader at a time, and ends a worker that takes too long. */
import { stopped } from "./compiler.js";
import type { CompileOptions, CompileResult, WorkerCompiler } from "./types.js";

export interface Request {
  module: WebAssembly.Module;
  source: string | Uint8Array;
  options: Omit<CompileOptions, "include">;
}

/** Bundlers look for exactly this expression. */
function startOwnWorker(): Worker {
  return new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
}

export class Dispatcher implements WorkerCompiler {
  readonly #module: WebAssembly.Module;
  readonly #timeLimit: number;
  readonly #script: string | undefined;
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  /** `script` is where worker.js is, if not beside this file. */
  constructor(module: WebAssembly.Module, timeLimit: number, script: string | undefined) {
    this.#module = module;
    this.#timeLimit = timeLimit;
    this.#script = script;
  }

  compile(source: Request["source"], { name = "shader.frag", flags }: Request["options"] = {}) {
    const turn = this.#queue
      .then(() => this.#ask({ module: this.#module, source, options: { name, flags } }))
      .catch((error: unknown) => {
        this.#worker?.terminate();
        this.#worker = undefined;
        return stopped(name, error instanceof Error ? error.message : String(error));
      });
    this.#queue = turn;
    return turn;
  }

  #ask(request: Request): Promise<CompileResult> {
    const worker = (this.#worker ??= this.#script
      ? new Worker(this.#script, { type: "module" })
      : startOwnWorker());
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<CompileResult>((resolve, reject) => {
      timer = setTimeout(
        () => {
          reject(new Error(`it passed the time limit of ${String(this.#timeLimit)} ms`));
        },
        Math.min(this.#timeLimit, 2 ** 31 - 1),
      );
      worker.onmessage = ({ data }: MessageEvent<CompileResult>) => {
        resolve(data);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message || "its worker did not start"));
      };
      worker.postMessage(request);
    }).finally(() => {
      clearTimeout(timer);
    });
  }
}
