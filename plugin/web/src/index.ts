import { WasmCompiler } from "./compiler.js";
import { leftBehind, moduleOf, type LoadOptions } from "./load.js";
import type { Compiler, WorkerCompiler } from "./types.js";
import { Dispatcher } from "./worker-compiler.js";

export type * from "./types.js";
export type { LoadOptions };

export interface WorkerOptions extends LoadOptions {
  /** The milliseconds after which a compile is given up. 10,000 by default. */
  timeLimit?: number;
}

/** The first compile pays for glslang's set-up, so keep the compiler. */
export async function createCompiler({ wasm }: LoadOptions = {}): Promise<Compiler> {
  return new WasmCompiler(await moduleOf(wasm));
}

/** For browsers. The worker starts at the first compile. */
export async function createWorkerCompiler(options: WorkerOptions = {}): Promise<WorkerCompiler> {
  const { wasm, timeLimit = 10_000 } = options;
  return new Dispatcher(await moduleOf(wasm), timeLimit, await leftBehind("worker.js"));
}
