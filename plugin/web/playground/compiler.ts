/** The compiler as the page sees it: in a worker, so that typing and drawing never wait. */
import type { CompileResult, Failure, Success } from "bandlimit";
import type { ShaderDocument } from "./document";

export interface Request {
  source: string;
  flags: string[];
}
export type Reply = { result: CompileResult } | { problem: string };

/** A document as ESSL 3.00, whatever its dialect. */
export interface Build {
  ok: true;
  plain: Success;
  filtered: Success;
}

/** The name that messages give the editor's text. */
export const SOURCE_NAME = "shader.frag";
const PATIENCE_S = 60;

let worker: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

function ask(request: Request): Promise<Reply> {
  const asked = (worker ??= new Worker(new URL("./worker.ts", import.meta.url), {
    type: "module",
  }));
  return new Promise((resolve) => {
    const finish = (reply: Reply) => {
      clearTimeout(timer);
      if ("problem" in reply) {
        asked.terminate();
        worker = undefined;
      }
      resolve(reply);
    };
    const timer = setTimeout(() => {
      finish({ problem: `it gave no answer in ${String(PATIENCE_S)} s` });
    }, PATIENCE_S * 1000);
    asked.onmessage = ({ data }: MessageEvent<Reply>) => {
      finish(data);
    };
    asked.onerror = () => {
      finish({ problem: "its worker did not start" });
    };
    asked.postMessage(request);
  });
}

export function failure(message: string): Failure {
  const diagnostics = [{ severity: "error" as const, file: null, line: null, message }];
  return { ok: false, diagnostics, log: message, dependencies: [], missingFiles: [] };
}

/** A canvas clamps its colours, so every compile says so. */
export async function compile(shader: ShaderDocument, more: string[]): Promise<CompileResult> {
  const flags = [
    "-O",
    `-fbandlimit-quality=${shader.quality}`,
    "-fbandlimit-output=unorm",
    ...more,
  ];
  const turn = queue.then(() => ask({ source: shader.source, flags }));
  queue = turn;
  const reply = await turn;
  return "result" in reply ? reply.result : failure(`The compiler could not run: ${reply.problem}`);
}

export async function build(shader: ShaderDocument): Promise<Build | Failure> {
  const target = ["--emit=essl", "--emit-version=300", "--reflect"];
  const filtered = await compile(shader, [...target, "-fbandlimit-report"]);
  if (!filtered.ok) return filtered;
  const plain = await compile(shader, [...target, "-fbandlimit=off"]);
  return plain.ok ? { ok: true, plain, filtered } : plain;
}
