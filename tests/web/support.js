// The checkout, its native build and its benchmark, as the tests find them.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

export const ROOT = process.env.BANDLIMIT_ROOT;
export const native = (name) => join(process.env.BANDLIMIT_BUILD, "bin", name);
export const shader = (name) => readFileSync(join(import.meta.dirname, "shaders", name), "utf8");
export const include = (path) => (existsSync(path) ? readFileSync(path) : null);

const BENCH = join(ROOT, "samples/bench");
export const CASES = JSON.parse(readFileSync(join(BENCH, "cases.json"))).cases.map((each) => ({
  name: each.name ?? basename(each.shader, ".frag"),
  path: join(BENCH, each.shader),
  flags: each.flags ?? [],
}));

export function compileCase(compiler, { path, flags }, ...more) {
  return compiler.compile(readFileSync(path), { name: path, flags: [...flags, ...more], include });
}

/** Throws unless the program exits with `status`, or that is null. */
export function run(program, words, { status = 0, ...options } = {}) {
  const done = spawnSync(program, words, { timeout: 300_000, ...options });
  if (done.error) throw done.error;
  if (status !== null && done.status !== status)
    throw new Error(`${program} exited with ${done.status}: ${done.stdout}${done.stderr}`);
  return done;
}

/** A new folder inside the project, holding these files. */
export function folderWith(files = {}) {
  const folder = resolve(mkdtempSync("case-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
