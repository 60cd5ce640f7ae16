/**
 * A Vite plugin: importing a shader file gives its filtered text, with no compiler in the page.
 * Importing any file with "?function=a,b" gives its text with those functions filtered.
 */
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { createFilter, normalizePath, type FilterPattern, type Plugin } from "vite";
import { createCompiler, type Compiler, type Diagnostic } from "./index.js";

export interface PluginOptions {
  /** The files to compile. By default .frag, .vert, .fs and .vs, each also with .glsl after it. */
  include?: FilterPattern;
  exclude?: FilterPattern;
  /** More of blslc's flags. Paths in them start from Vite's root. "--emit=essl" is the default. */
  flags?: readonly string[];
}

const SHADERS = /\.(frag|vert|fs|vs)(\.glsl)?$/;
const VERTEX_SHADERS = /\.(vert|vs)(\.glsl)?$/;
const OTHER_STAGES = /\.(comp|geom|tesc|tese)$/;
/** Imports that ask Vite for the file itself. */
const AS_ASSET = /[?&](raw|url)\b/;

function read(path: string): Buffer | undefined {
  const hasFolder = statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory();
  return hasFolder && statSync(path, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(path)
    : undefined;
}

function stageFlags(file: string): string[] {
  if (OTHER_STAGES.test(file)) return [];
  return [`-fshader-stage=${VERTEX_SHADERS.test(file) ? "vert" : "frag"}`];
}

/** The names after "?function=", or "" for a bare "?function"; null for a whole shader. */
function functionsOf(id: string): string | null {
  return new URLSearchParams(/\?(.*)/s.exec(id)?.[1]).get("function");
}

function flagsFor(file: string, functions: string | null): string[] {
  if (functions === null) return ["-O", "--emit=essl", ...stageFlags(file)];
  return [functions ? `--function=${functions}` : "--function"];
}

/** The lines around one, for the overlay. */
function frame(file: string, line: number): string {
  const rows = (read(file)?.toString() ?? "").split(/\r?\n/).map((text, index) => {
    const number = index + 1;
    return `${number === line ? ">" : " "} ${String(number).padStart(4)} | ${text}`;
  });
  return rows.slice(Math.max(line - 3, 0), line + 2).join("\n");
}

export default function bandlimit(options: PluginOptions = {}): Plugin {
  const isShader = createFilter(options.include ?? SHADERS, options.exclude);
  /** For each shader, the files that it read or looked for, whether or not it compiled. */
  const inputs = new Map<string, Set<string>>();
  let compiler: Promise<Compiler> | undefined;
  let root = "";
  const absolute = (path: string) => normalizePath(resolve(root, path));

  function located({ file, line, message }: Diagnostic) {
    if (!file || !line) return { message };
    const id = absolute(file);
    return { message, id, loc: { file: id, line, column: 0 }, frame: frame(id, line) };
  }

  return {
    name: "bandlimit",
    enforce: "pre",

    configResolved(config) {
      root = config.root;
    },

    // Not `load`: the dev server has by now checked that this file may be served.
    async transform(source, id) {
      const [name = id] = id.split("?");
      const functions = functionsOf(id);
      if (AS_ASSET.test(id) || (functions === null && !isShader(name))) return null;
      const result = (await (compiler ??= createCompiler())).compile(source, {
        name,
        flags: [...flagsFor(name, functions), ...(options.flags ?? [])],
        include: (path) => read(absolute(path)),
      });
      inputs.set(id, new Set([...result.dependencies, ...result.missingFiles].map(absolute)));
      for (const path of result.dependencies) this.addWatchFile(absolute(path));
      for (const diagnostic of result.diagnostics)
        if (diagnostic.severity === "warning") this.warn(located(diagnostic));
      if (!result.ok) {
        const first = result.diagnostics.find(({ severity }) => severity === "error");
        this.error({ ...(first && located(first)), message: result.log.trim() });
      }
      if (!result.code) this.error("A module holds text, so --emit cannot be spv");
      // Libraries put their own lines before a source with no version, which means this one.
      const code = /^\s*#\s*version/m.test(source)
        ? result.code
        : result.code.replace(/^#version 100\n/, "");
      return { code: `export default ${JSON.stringify(code)};\n`, map: { mappings: "" } };
    },

    // Vite itself follows only files that exist, and only of a shader that compiled.
    hotUpdate({ file, modules }) {
      const stale = [...inputs].filter(([, files]) => files.has(file));
      if (!stale.length) return undefined;
      const shaders = stale.flatMap(([id]) => this.environment.moduleGraph.getModuleById(id) ?? []);
      return [...new Set([...modules, ...shaders])];
    },
  };
}
