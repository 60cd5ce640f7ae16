// A warm compile in WebAssembly as a multiple of a native one, taking turns. The target is 3.
import { createCompiler } from "bandlimit";
import { CASES, compileCase, native, run } from "./support.js";

const FLAGS = ["-O", "--emit=essl"];
const [TURNS, ROUNDS] = [3, 4];

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const started = performance.now();
const compiler = await createCompiler();
compileCase(compiler, CASES[0], ...FLAGS);
console.log(`Loading and the first compile: ${(performance.now() - started).toFixed()} ms`);
// The engine optimises what it sees running.
for (const each of [...CASES, ...CASES]) compileCase(compiler, each, ...FLAGS);

const ratios = CASES.map((each) => {
  let [wasm, c] = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++) {
    const words = [String(ROUNDS), each.path, ...each.flags, ...FLAGS];
    c = Math.min(c, Number(run(native("time_compiles"), words).stdout));
    for (let round = 0; round < ROUNDS; round++)
      wasm = Math.min(
        wasm,
        timed(() => compileCase(compiler, each, ...FLAGS)),
      );
  }
  const [ours, theirs] = [wasm, c].map((ms) => ms.toFixed(1).padStart(7));
  console.log(`${each.name.padEnd(24)}${ours} ms, native${theirs} ms: ${(wasm / c).toFixed(2)}x`);
  return wasm / c;
});
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
console.log(`Geometric mean ${mean.toFixed(2)}x, worst ${Math.max(...ratios).toFixed(2)}x`);
