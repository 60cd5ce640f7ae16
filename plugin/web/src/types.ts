export interface CompileOptions {
  /** Picks the stage by its extension, and anchors relative includes. "shader.frag" by default. */
  name?: string;
  /** blslc's flags, a word each, apart from those about output files: `["-O", "--emit=essl"]`. */
  flags?: readonly string[];
  /**
   * Returns a file's contents, or nothing if there is no such file. It is asked for each path that
   * an #include could mean, and for the file of -fbandlimit-plan. What it throws, `compile` throws.
   */
  include?: (path: string) => string | Uint8Array | null | undefined;
}

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  file: string | null;
  line: number | null;
  message: string;
}

/** A line of the report. One about the whole shader, such as its cost, has no file or line. */
export interface ReportLine {
  file: string | null;
  line: number | null;
  text: string;
}

export interface ReflectedValue {
  name: string;
  /** GLSL's name for it, or "struct". For a resource, its kind, such as "uniform_buffer". */
  type: string;
  location?: number;
  /** Lengths, outermost first. 0 is one that the host decides. */
  array?: number[];
  members?: ReflectedValue[];
  offset?: number;
  array_stride?: number;
  matrix_stride?: number;
  row_major?: boolean;
}

export interface ReflectedResource extends ReflectedValue {
  size?: number;
  spv: { set?: number; binding?: number };
  glsl: { name: string; binding?: number };
  hlsl: { register: string; sampler?: string; space?: number } | null;
  msl: { buffer?: number; texture?: number; sampler?: number } | null;
}

/** The JSON of blslc --reflect. */
export interface Reflection {
  version: number;
  stage: string;
  inputs: ReflectedValue[];
  outputs: ReflectedValue[];
  uniforms: ReflectedValue[];
  resources: ReflectedResource[];
}

interface Outcome {
  diagnostics: Diagnostic[];
  /** The diagnostics as blslc prints them. */
  log: string;
  /** The files that were read. */
  dependencies: string[];
  /** The paths that were tried and held no file. If one appears, the result is out of date. */
  missingFiles: string[];
}

export interface Success extends Outcome {
  ok: true;
  /** What blslc would write. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The same as text, or "" if it is binary SPIR-V. */
  code: string;
  /** Whether the code is band-limited. If not, there was nothing to filter, or a warning says why. */
  filtered: boolean;
  /** With -fbandlimit-report. */
  report: ReportLine[];
  /** With -fbandlimit-summary, its line, or "" if nothing was filtered. */
  summary: string;
  /** With --reflect. */
  reflection: Reflection | null;
  /** With -fbandlimit-sites, its JSON. */
  sites: unknown;
}

export interface Failure extends Outcome {
  ok: false;
}

export type CompileResult = Success | Failure;

export interface Compiler {
  /** GLSL, HLSL or SPIR-V in. A bad source or flag gives a Failure, not an exception. */
  compile(source: string | Uint8Array, options?: CompileOptions): CompileResult;
  /** The versions of Bandlimit and its tools, the flags with their help, or -flimit's names. */
  describe(topic: "version" | "flags" | "limits"): string;
}

export interface WorkerCompiler {
  /** Compiles take their turns. One that passes the time limit gives a Failure. */
  compile(
    source: string | Uint8Array,
    options?: Omit<CompileOptions, "include">,
  ): Promise<CompileResult>;
}
