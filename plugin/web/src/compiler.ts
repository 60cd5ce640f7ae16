/** Turns a call from JavaScript into the calls of the C API, and its result into plain objects. */
import { allocated, bytesOf, Instance, WORD, type Pointer } from "./instance.js";
import type {
  CompileOptions,
  CompileResult,
  Compiler,
  Diagnostic,
  Failure,
  Reflection,
  ReportLine,
} from "./types.js";

// bl_text and bl_topic.
const TEXT = { log: 0, report: 1, reflection: 2, sites: 3, diagnostics: 4, summary: 5 };
const TOPIC = { version: 0, flags: 1, limits: 2 };
const SPIRV_MAGIC = "\x03\x02\x23\x07";
const FILTERED_MARK = "BANDLIMIT_filtered";

function aside(severity: Diagnostic["severity"], message: string): Diagnostic {
  return { severity, file: null, line: null, message };
}

function printed(diagnostics: Diagnostic[]): string {
  return diagnostics.map(({ severity, message }) => `${severity}: ${message}\n`).join("");
}

function failure(diagnostics: Diagnostic[]): Failure {
  return { ok: false, diagnostics, log: printed(diagnostics), dependencies: [], missingFiles: [] };
}

/** For a compile that did not run to its end, through no fault of the shader's text. */
export function stopped(name: string, why: string): Failure {
  return failure([aside("error", `the compiler stopped on ${name}: ${why}`)]);
}

/** Stops at the first flag that is refused. */
function applyFlags(wasm: Instance, options: Pointer, flags: readonly string[]): Diagnostic[] {
  const words = wasm.temporaryWords(flags.map((flag) => wasm.temporary(flag)));
  const used = wasm.temporaryWords([0]);
  const diagnostics: Diagnostic[] = [];
  for (let at = 0; at < flags.length; at += wasm.wordAt(used)) {
    const refused = wasm.c.bl_options_parse(options, words + at * WORD, flags.length - at, used);
    const message = wasm.textAt(wasm.c.bl_options_error(options));
    if (refused) return [...diagnostics, aside("error", message)];
    if (message) diagnostics.push(aside("warning", message));
  }
  return diagnostics;
}

function parseReport(report: string): ReportLine[] {
  return (report.match(/.+/g) ?? []).map((row) => {
    const [, file = null, line, text = row] = /^(.*?):(\d+): (.*)/.exec(row) ?? [];
    return { file, line: line ? Number(line) : null, text };
  });
}

function readResult(wasm: Instance, result: Pointer, ofFlags: Diagnostic[]): CompileResult {
  const text = (which: number) => wasm.textAt(wasm.c.bl_result_text(result, which));
  const json = (which: number): unknown => JSON.parse(text(which) || "null");
  const paths = (list: "bl_result_dependency" | "bl_result_missing_file") => {
    const found: string[] = [];
    for (let path; (path = wasm.c[list](result, found.length));) found.push(wasm.textAt(path));
    return found;
  };
  const { diagnostics } = json(TEXT.diagnostics) as { diagnostics: Diagnostic[] };
  const outcome = {
    diagnostics: [...ofFlags, ...diagnostics],
    log: printed(ofFlags) + text(TEXT.log),
    dependencies: paths("bl_result_dependency"),
    missingFiles: paths("bl_result_missing_file"),
  };
  const size = wasm.temporaryWords([0]);
  const start = wasm.c.bl_result_code(result, size);
  if (!start) return { ok: false, ...outcome };
  const bytes = wasm.bytesAt(start, wasm.wordAt(size));
  const code = new TextDecoder().decode(bytes);
  return {
    ok: true,
    ...outcome,
    bytes,
    code: code.startsWith(SPIRV_MAGIC) ? "" : code,
    filtered: code.includes(FILTERED_MARK),
    report: parseReport(text(TEXT.report)),
    summary: text(TEXT.summary).trim(),
    reflection: json(TEXT.reflection) as Reflection | null,
    sites: json(TEXT.sites),
  };
}

function run(wasm: Instance, source: Uint8Array, name: string, flags: readonly string[]) {
  const options = allocated(wasm.c.bl_options_create());
  wasm.c.bl_web_use_host_reader(options);
  const ofFlags = applyFlags(wasm, options, flags);
  let outcome: CompileResult = failure(ofFlags);
  if (ofFlags.at(-1)?.severity !== "error") {
    const [path, text] = [wasm.temporary(name), wasm.temporary(source)];
    const result = allocated(wasm.c.bl_compile(wasm.compiler, options, path, text, source.length));
    outcome = readResult(wasm, result, ofFlags);
    wasm.c.bl_result_destroy(result);
  }
  wasm.c.bl_options_destroy(options);
  wasm.freeTemporaries();
  return outcome;
}

function checked(contents: unknown, what: string): Uint8Array {
  if (typeof contents === "string") return bytesOf(contents);
  if (ArrayBuffer.isView(contents))
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  throw new TypeError(`${what} must be a string or a Uint8Array`);
}

export class WasmCompiler implements Compiler {
  readonly #module: WebAssembly.Module;
  #idle: Instance | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
    this.#idle = new Instance(module);
  }

  compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
    const { name = "shader.frag", flags = [], include } = options;
    const bytes = checked(source, "The source");
    if (!Array.isArray(flags) || ![name, flags].flat().every((word) => typeof word === "string"))
      throw new TypeError("The name must be a string, and the flags an array of strings");
    // An exception must not unwind through C, so it waits until the compile is over.
    const thrown: unknown[] = [];
    const read = (path: string) => {
      try {
        const contents = thrown.length ? null : include?.(path);
        if (contents != null) return checked(contents, "What include returns");
      } catch (error) {
        thrown.push(error);
      }
      return undefined;
    };
    let result: CompileResult;
    try {
      result = this.#withInstance((wasm) => {
        wasm.read = read;
        return run(wasm, bytes, name, flags);
      });
    } catch (error) {
      result = stopped(name, String(error));
    }
    if (thrown.length) throw thrown[0];
    return result;
  }

  describe(topic: keyof typeof TOPIC): string {
    return this.#withInstance((wasm) => {
      const size = wasm.c.bl_describe(TOPIC[topic], 0, 0) + 1;
      const buffer = wasm.temporary(new Uint8Array(size));
      wasm.c.bl_describe(TOPIC[topic], buffer, size);
      const text = wasm.textAt(buffer);
      wasm.freeTemporaries();
      return text;
    });
  }

  /**
   * An instance that runs out of the engine's stack or of memory stops half way, and is not used
   * again. Nor is a busy one, should an include callback compile something itself.
   */
  #withInstance<T>(work: (wasm: Instance) => T): T {
    const wasm = this.#idle ?? new Instance(this.#module);
    this.#idle = undefined;
    const result = work(wasm);
    this.#idle = wasm;
    return result;
  }
}
