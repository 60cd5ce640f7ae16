import { WasmCompiler } from "./compiler.js";
import { load } from "./load.js";
import type { Compiler } from "./types.js";

export type * from "./types.js";

export interface LoadOptions {
  /** Where bandlimit.wasm is, or its contents. By default it is beside this file. */
  wasm?: string | URL | BufferSource | WebAssembly.Module;
}

/** The first compile pays for glslang's set-up, so keep the compiler. */
export async function createCompiler({ wasm }: LoadOptions = {}): Promise<Compiler> {
  if (wasm instanceof WebAssembly.Module) return new WasmCompiler(wasm);
  const isPlace = wasm === undefined || typeof wasm === "string" || wasm instanceof URL;
  return new WasmCompiler(await (isPlace ? load(wasm) : WebAssembly.compile(wasm)));
}
