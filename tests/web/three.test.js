// three.js, unmodified, under the wrapper.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, open, serve } from "./browser.js";

const page = await open(await launch(), `${await serve(".")}pages/`);

for (const name of await page.evaluate(async () => (await import("/pages/three-scenes.js")).NAMES))
  test(`${name}: ${name === "procedural" ? "0.4 of the error" : "no worse"}`, async (t) => {
    await page.reload();
    const { plain, wrapped, shaders, filtered, problems } = await page.evaluate(
      async (name) => (await import("/pages/three-scenes.js")).measure(name),
      name,
    );
    t.diagnostic(
      `error ${wrapped.toFixed(4)} of ${plain.toFixed(4)}; of ${shaders} shaders, filtered: ${filtered}`,
    );
    assert.deepEqual([problems, page.errors.splice(0)], [[], []]);
    assert.ok(shaders > 0 && plain > 0.002);
    assert.ok(wrapped <= (name === "procedural" ? 0.4 * plain : 1.02 * plain + 0.002));
  });
