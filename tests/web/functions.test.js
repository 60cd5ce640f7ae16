// The three.js sample: a chunk that the Vite plugin filters, in a lit material.
import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build } from "vite";
import { launch, open, serve } from "./browser.js";
import { folderWith, ROOT } from "./support.js";

// The truth is the plain material, ten times as large, under a Gaussian of half a pixel. The canvas
// is linear, as the light that a pixel averages is.
const MEASURE = `import * as THREE from "three";
  import { floorCamera, floorScene } from "./floor.js";
  import filtered from "./patterns.glsl?function=tiles";
  import plain from "./patterns.glsl?raw";

  const [W, H, S] = [128, 96, 10];
  const renderer = new THREE.WebGLRenderer();
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  function draw(chunk, scale) {
    const gl = renderer.getContext(), bytes = new Uint8Array(W * H * scale * scale * 4);
    renderer.setSize(W * scale, H * scale);
    renderer.render(floorScene(chunk), floorCamera(W / H));
    gl.readPixels(0, 0, W * scale, H * scale, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return bytes;
  }
  const large = draw(plain, S), pictures = [draw(plain, 1), draw(filtered, 1)], squares = [0, 0];
  const weights = Array.from({ length: 3 * S }, (_, i) => Math.exp(-2 * ((i + 0.5) / S - 1.5) ** 2));
  const total = weights.reduce((a, b) => a + b) ** 2;
  for (let y = 1; y < H - 1; y++) for (let x = 1; x < W - 1; x++) for (let c = 0; c < 3; c++) {
    let truth = 0;
    weights.forEach((down, j) => weights.forEach((across, i) => {
      truth += down * across * large[(((y - 1) * S + j) * W * S + (x - 1) * S + i) * 4 + c];
    }));
    pictures.forEach((p, k) => squares[k] += (p[(y * W + x) * 4 + c] - truth / total) ** 2);
  }
  window.errors = squares.map((sum) => Math.sqrt(sum / (3 * (W - 2) * (H - 2))) / 255);`;

const browser = await launch();

async function openSample(files = {}) {
  const root = folderWith(files);
  const filter = (path) => !path.includes("node_modules");
  cpSync(join(ROOT, "samples/three"), root, { recursive: true, force: false, filter });
  await build({ root, logLevel: "silent" });
  assert.deepEqual(
    readdirSync(join(root, "dist/assets")).filter((name) => !name.endsWith(".js")),
    [],
  );
  return open(browser, await serve(join(root, "dist")));
}

test("the sample's page draws, with no WebAssembly", async () => {
  const page = await openSample();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  assert.equal(await page.locator("canvas[data-engine]").count(), 2);
  assert.deepEqual([page.errors, page.warnings], [[], []]);
  await page.close();
});

test("the lit material has at most 0.3 of the plain error", async (t) => {
  const page = await openSample({ "main.js": MEASURE });
  const [plain, filtered] = await (await page.waitForFunction(() => window.errors)).jsonValue();
  t.diagnostic(`error ${filtered.toFixed(4)} of ${plain.toFixed(4)}`);
  assert.deepEqual([page.errors, page.warnings], [[], []]);
  assert.ok(plain > 0.03 && filtered <= 0.3 * plain);
});
