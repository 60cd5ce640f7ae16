// The package's compiler, in Node.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { brotliCompressSync, constants } from "node:zlib";
import { createCompiler } from "bandlimit";
import { CASES, compileCase, folderWith, native, ROOT, run, shader } from "./support.js";

const compiler = await createCompiler();
const WASM = fileURLToPath(import.meta.resolve("bandlimit/bandlimit.wasm"));
const STRIPES = shader("webgl1_extension.frag");
const ESSL = ["--emit=essl"];

for (const target of ["spv", "essl", "msl"])
  test(`the benchmark has the native build's bytes as ${target}`, () => {
    const flags = ["-O", `--emit=${target}`];
    const differing = CASES.filter((each) => {
      const { stdout } = run(native("blslc"), [each.path, ...each.flags, ...flags, "-o", "-"]);
      return !stdout.equals(compileCase(compiler, each, ...flags).bytes);
    });
    assert.deepEqual(differing, []);
  });

test("it is at most 2 MB under Brotli", (t) => {
  // The highest quality gives less again, and takes far longer.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
  const bytes = readFileSync(WASM);
  const size = brotliCompressSync(bytes, { params }).length;
  t.diagnostic(`${bytes.length} bytes, and ${size} under Brotli at quality 9`);
  assert.ok(size <= 2_000_000);
  assert.ok(bytes.length < 8 << 20, "Chromium would refuse to start it on the main thread");
});

test("the package has the library's version", () => {
  const { version } = JSON.parse(readFileSync("node_modules/bandlimit/package.json"));
  assert.ok(readFileSync(`${ROOT}/CMakeLists.txt`, "utf8").includes(`VERSION ${version} `));
  assert.ok(compiler.describe("version").includes(version));
  assert.match(compiler.describe("flags"), /-fbandlimit-sigma/);
});

test("a result has code, a report and reflection", () => {
  const flags = [...ESSL, "-fbandlimit-report", "--reflect"];
  const result = compiler.compile(STRIPES, { name: "dir/ä.frag", flags });
  assert.ok(result.ok && result.filtered);
  assert.match(result.code, /^#version 100\n/);
  assert.deepEqual(result.diagnostics, []);
  assert.ok(result.report.some(({ file, line }) => file === "dir/ä.frag" && line === 4));
  assert.equal(result.report.at(-1).line, null);
  assert.deepEqual([result.reflection.stage, result.reflection.inputs[0].name], ["frag", "uv"]);
  assert.ok(!compiler.compile(STRIPES, { flags: [...ESSL, "-fbandlimit=off"] }).filtered);
});

test("SPIR-V comes out as bytes, and goes back in", () => {
  const plain = compiler.compile(STRIPES, { flags: ["-fbandlimit=off"] });
  assert.deepEqual([plain.code, new Uint32Array(plain.bytes.buffer)[0]], ["", 0x07230203]);
  assert.ok(!plain.filtered && compiler.compile(plain.bytes, { name: "a.spv" }).filtered);
});

test("includes come from the callback, and errors name their file and line", () => {
  const source = '#version 450\n#include "a.glsl"\nvoid main() {}\n';
  const files = { "lib/a.glsl": "\nfloat f() { return missing; }\n" };
  const result = compiler.compile(source, { flags: ["-I", "lib"], include: (path) => files[path] });
  const [{ severity, file, line }] = result.diagnostics;
  assert.deepEqual([result.ok, severity, file, line], [false, "error", "lib/a.glsl", 2]);
  assert.deepEqual([result.dependencies, result.missingFiles], [["lib/a.glsl"], ["a.glsl"]]);
  assert.match(compiler.compile(source).log, /a\.glsl/);
  assert.ok(compiler.compile(source, { include: () => "" }).ok);
  assert.ok(compiler.compile(source.replace('"a.glsl"', "<bandlimit/bandlimit.glsl>")).ok);
});

test("the callback may throw, or compile something itself", () => {
  const source = '#version 450\n#include "a.glsl"\nvoid main() {}\n';
  assert.throws(() => compiler.compile(source, { include: () => assert.fail("gone") }), /gone/);
  assert.throws(() => compiler.compile(source, { include: async () => "" }), TypeError);
  const include = () => `// ${compiler.compile(STRIPES).bytes.length}\n`;
  assert.ok(compiler.compile(source, { include }).ok);
});

test("bad flags and sources are failures, and bad types are exceptions", () => {
  assert.match(compiler.compile(STRIPES, { flags: ["--emit=wgsl"] }).log, /^error: .*wgsl/);
  assert.match(compiler.compile(STRIPES, { flags: ["-I"] }).log, /^error: /);
  assert.match(compiler.compile(new Uint8Array(17 << 20)).log, /size limit/);
  assert.ok(!compiler.compile("").ok);
  assert.throws(() => compiler.compile(undefined), TypeError);
  assert.throws(() => compiler.compile(STRIPES, { flags: "-O" }), TypeError);
});

test("an error that SPIRV-Cross throws is caught inside", () => {
  const mosaic = CASES.find(({ name }) => name === "mosaic");
  const { log } = compileCase(compiler, mosaic, ...ESSL, "--emit-version=100");
  assert.match(log, /cannot express this shader: Unsigned/);
});

test("input at the limits compiles", () => {
  const body = `${"(".repeat(200)}uv.x${")".repeat(200)}${" + uv.y".repeat(890)}`;
  const result = compiler.compile(STRIPES.replace("uv.x", body), { flags: ESSL });
  assert.ok(result.ok, result.log);
});

test("it carries on after the engine's stack has run out", () => {
  const deep = STRIPES.replace("uv.x", `uv.x${" + uv.y".repeat(890)}`);
  const expected = compiler.compile(STRIPES).bytes;
  let log = "";
  // Comes back up from a full stack until the compile gets far enough to overflow inside.
  const descend = (depth) => {
    try {
      descend(depth + 1);
    } catch {
      // The stack is full.
    }
    if (!log && depth % 200 === 0) log = compiler.compile(deep).log;
  };
  descend(0);
  assert.match(log, /the compiler stopped on shader.frag: RangeError/);
  assert.deepEqual(compiler.compile(STRIPES).bytes, expected);
});

test("it loads from a path, bytes or a module, and in a worker", async () => {
  const { code } = compiler.compile(STRIPES, { flags: ESSL });
  const bytes = readFileSync(WASM);
  for (const wasm of [WASM, bytes, await WebAssembly.compile(bytes)])
    assert.equal((await createCompiler({ wasm })).compile(STRIPES, { flags: ESSL }).code, code);
  await assert.rejects(createCompiler({ wasm: "absent.wasm" }), /absent.wasm/);
  const folder = folderWith({
    "worker.js": `import { parentPort, workerData } from "node:worker_threads";
      import { createCompiler } from "bandlimit";
      parentPort.postMessage((await createCompiler()).compile(...workerData));`,
  });
  const worker = new Worker(`${folder}/worker.js`, { workerData: [STRIPES, { flags: ESSL }] });
  assert.equal((await once(worker, "message"))[0].code, code);
});

test("the types describe it to a strict project", () => {
  const folder = folderWith({
    "use.ts": `/// <reference types="bandlimit/client" />
      import { createCompiler } from "bandlimit";
      import bandlimit from "bandlimit/vite";
      import { filterShaders } from "bandlimit/webgl";
      import water from "./water.frag";
      const result = (await createCompiler()).compile(water, { flags: ["-O"] });
      // @ts-expect-error A failure has no code.
      result.code;
      if (result.ok) result.reflection?.inputs.map(({ name }) => name.length + result.code.length);
      // @ts-expect-error A canvas is not a context.
      await filterShaders(document.createElement("canvas"));
      bandlimit({ flags: [] }).name.length;`,
  });
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022".split(" ");
  run("node_modules/.bin/tsc", [...flags, `${folder}/use.ts`]);
});
