/** Answers each request with its result, in order. */
import { createCompiler } from "bandlimit";
import type { Reply, Request } from "./compiler";

const compiler = createCompiler();

addEventListener("message", ({ data: { source, flags } }: MessageEvent<Request>) => {
  void compiler
    .then((loaded): Reply => ({ result: loaded.compile(source, { flags }) }))
    .catch((error: unknown): Reply => ({ problem: String(error) }))
    .then(postMessage);
});
