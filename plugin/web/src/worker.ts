/** The worker of a WorkerCompiler. It answers each request with its result. */
import { WasmCompiler } from "./compiler.js";
import type { Request } from "./worker-compiler.js";

let compiler: WasmCompiler | undefined;

addEventListener("message", ({ data: { module, source, options } }: MessageEvent<Request>) => {
  postMessage((compiler ??= new WasmCompiler(module)).compile(source, options));
});
