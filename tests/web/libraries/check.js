// Six libraries, unmodified, under the wrapper. Errors are against a frame that is drawn larger.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, open, serve } from "../browser.js";

const LIBRARIES = ["babylon", "playcanvas", "pixi", "p5", "maplibre", "three-nodes"];
const CURED = 0.5;

const [browser, address] = [await launch(), `${await serve(".")}libraries/`];

for (const library of LIBRARIES)
  test(library, async (t) => {
    const page = await open(browser, address);
    t.after(() => page.close());
    const file = `./${library}.js`;
    for (const name of await page.evaluate(
      async (file) => Object.keys((await import(file)).SCENES),
      file,
    ))
      await t.test(name, { timeout: 120_000 }, async (t) => {
        t.after(() => page.errors.splice(0).forEach((error) => t.diagnostic(error)));
        const { errors, pictures, picked, shaders } = await page.evaluate(
          async ([file, name]) =>
            (await import("./stage.js")).measure((await import(file)).SCENES[name]),
          [file, name],
        );
        const [plain, wrapped] = errors;
        const filtered = shaders.filter(({ isFiltered }) => isFiltered).length;
        t.diagnostic(
          `${filtered} of ${shaders.length} filtered; error ${wrapped.toFixed(4)} of ${plain.toFixed(4)}`,
        );
        assert.ok(shaders.length && new Set(pictures[0]).size > 2, "it draws something");
        assert.deepEqual(
          shaders.flatMap(({ problem }) => problem ?? []),
          [],
        );
        assert.deepEqual(picked[1], picked[0]);
        if (name.startsWith("procedural")) assert.ok(wrapped < CURED * plain, "it is cured");
        else assert.ok(wrapped <= 1.02 * plain + 0.002, "it is no worse");
      });
  });
