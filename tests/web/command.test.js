// The package's blslc, against the native one.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { folderWith, native, run, shader } from "./support.js";

const BLSLC = resolve("node_modules/.bin/blslc");
const STRIPES = shader("webgl1_extension.frag");
const FILES = {
  "a.frag": STRIPES.replace("9.0", "COUNT").replace("void", '#include "count.glsl"\nvoid'),
  "lib/count.glsl": "#define COUNT 9.0\n",
  "bad.frag": "#version 450\nvoid main() { missing; }\n",
  "kept.spv": "the last good output",
  flags: "-O -Ilib",
};

/** All that a user would see of a run. */
function outcome(program, line) {
  const cwd = folderWith(FILES);
  const { status, stdout, stderr } = run(program, line.split(" "), {
    cwd,
    input: line.includes(" - ") ? STRIPES : undefined,
    status: null,
  });
  const names = readdirSync(cwd).filter((name) => name !== "lib");
  const files = names.map((name) => [name, readFileSync(join(cwd, name), "latin1")]);
  return { status, stdout: stdout.toString("latin1"), stderr: stderr.toString(), files };
}

for (const [line, status] of [
  ["-O -Ilib a.frag -o kept.spv -MD -fbandlimit-report", 0],
  ["@flags -c a.frag --emit=hlsl --reflect", 0],
  ["-fshader-stage=frag - -o -", 0],
  ["--help", 0],
  ["bad.frag -o kept.spv", 1],
  ["absent.frag", 1],
  ["-Ilib a.frag -o absent/a.spv", 1],
  ["-Ilib a.frag --emit=essl -o a.frag", 1],
  ["--no-such-flag", 1],
])
  test(`blslc ${line}`, () => {
    const ours = outcome(BLSLC, line);
    assert.deepEqual(ours, outcome(native("blslc"), line));
    assert.equal(ours.status, status);
  });

test("npx finds it", () => {
  assert.match(
    run("npx", ["--no", "--offline", "--", "blslc", "--version"]).stdout.toString(),
    /glslang|SPIRV/i,
  );
});

test("--watch follows an include", { timeout: 120_000 }, async (t) => {
  const cwd = folderWith(FILES);
  const child = spawn(BLSLC, ["--watch", "-Ilib", "a.frag", "--emit=essl", "-o", "out"], { cwd });
  t.after(() => child.kill());
  const lines = createInterface(child.stderr);
  assert.match((await once(lines, "line"))[0], /compiled/);
  const before = readFileSync(join(cwd, "out"), "utf8");
  writeFileSync(join(cwd, "lib/count.glsl"), "#define COUNT 31.0\n");
  assert.match((await once(lines, "line"))[0], /compiled/);
  assert.notEqual(readFileSync(join(cwd, "out"), "utf8"), before);
});
