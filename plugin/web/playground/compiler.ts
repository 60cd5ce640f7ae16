/** The compiler as the page sees it: in a worker, so that typing and drawing never wait. */
import {
  createWorkerCompiler,
  type CompileResult,
  type Failure,
  type Success,
  type WorkerCompiler,
} from "bandlimit";
import { dialectOf } from "./dialect";
import type { ShaderDocument } from "./document";
import { messageOf } from "./dom";

/** A document as ESSL 3.00, whatever its dialect. */
export interface Build {
  ok: true;
  plain: Success;
  filtered: Success;
}

/** The name that messages give the editor's text. */
export const SOURCE_NAME = "shader.frag";
const TARGET = ["--emit=essl", "--emit-version=300", "--reflect"];
const TIME_LIMIT_MS = 60_000;

let compiler: Promise<WorkerCompiler> | undefined;

function failure(message: string): Failure {
  const diagnostics = [{ severity: "error" as const, file: null, line: null, message }];
  return { ok: false, diagnostics, log: message, dependencies: [], missingFiles: [] };
}

export function flagsOf({ flags }: ShaderDocument): string[] {
  return flags.match(/\S+/g) ?? [];
}

/** The picture, the report and the code to copy all come from the same flags. */
export async function compile(
  shader: ShaderDocument,
  more: string[],
  name = SOURCE_NAME,
): Promise<CompileResult> {
  const other = flagsOf(shader).find((flag) => !flag.startsWith("-fbandlimit"));
  if (other) return failure(`Flags: ${other} is not one of the flags that start with -fbandlimit`);
  const flags = [
    "-O",
    ...(name === SOURCE_NAME && dialectOf(shader.source) === "Shadertoy"
      ? ["-fdialect=shadertoy"]
      : []),
    `-fbandlimit-quality=${shader.quality}`,
    ...flagsOf(shader),
    ...more,
  ];
  try {
    compiler ??= createWorkerCompiler({ timeLimit: TIME_LIMIT_MS });
    return await (await compiler).compile(shader.source, { name, flags });
  } catch (error) {
    compiler = undefined;
    return failure(`The compiler could not run: ${messageOf(error)}`);
  }
}

export function compilePlain(shader: ShaderDocument): Promise<CompileResult> {
  return compile(shader, [...TARGET, "-fbandlimit=off"]);
}

export async function build(shader: ShaderDocument): Promise<Build | Failure> {
  const filtered = await compile(shader, [...TARGET, "-fbandlimit-report"]);
  if (!filtered.ok) return filtered;
  const plain = await compilePlain(shader);
  return plain.ok ? { ok: true, plain, filtered } : plain;
}
