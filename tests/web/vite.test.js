// The Vite plugin, in a build and in the dev server.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import bandlimit from "bandlimit/vite";
import * as vite8 from "vite";
import * as vite6 from "vite6";
import * as vite7 from "vite7";
import { launch, open, serve } from "./browser.js";
import { hasGreys } from "./pages/pixels.js";
import { folderWith, shader } from "./support.js";

const STRIPES = shader("webgl1_extension.frag");
const APP = {
  "index.html": '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  "draw.js": readFileSync("pages/draw.js"),
  "main.js": `import { context, draw } from "./draw.js";
    import fragment from "./a.frag";
    import vertex from "./a.vert";
    const gl = context("webgl");
    gl.getExtension("OES_standard_derivatives");
    const show = (code) => window.pictures.push(draw(gl, code, { vertex }));
    window.pictures = [];
    show(fragment);
    import.meta.hot?.accept("./a.frag", (module) => module && show(module.default));`,
  "a.vert": `attribute vec2 corner; varying vec2 uv;
    void main() { uv = corner; gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0); }`,
  "a.frag": STRIPES.replace("9.0", "COUNT").replace("void", "#include <count.glsl>\nvoid"),
  "lib/count.glsl": "const float COUNT = 9.0;\n",
};
const BAD_COUNT = "\nconst float COUNT = missing;\n";

const browser = await launch();

function settings(root, plugins = [bandlimit({ flags: ["-Ilib"] })]) {
  return {
    root,
    plugins,
    configFile: false,
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
  };
}

async function develop(t, config, { createServer } = vite8) {
  const server = await (await createServer(config)).listen();
  t.after(() => server.close());
  return open(browser, server.resolvedUrls.local[0]);
}

async function picture(page, index) {
  return (await page.waitForFunction((index) => window.pictures?.[index], index)).jsonValue();
}

test("a build ships filtered text and no WebAssembly", async () => {
  const main = `import raw from "./a.frag?raw"; window.raw = raw; ${APP["main.js"]}`;
  const root = folderWith({ ...APP, "main.js": main });
  const { output } = await vite8.build(settings(root));
  assert.deepEqual(output.map(({ fileName }) => fileName.replace(/.*\./, "")).sort(), [
    "html",
    "js",
  ]);
  assert.ok(!output.some(({ code }) => code?.includes("WebAssembly")));
  const page = await open(browser, await serve(join(root, "dist")));
  assert.ok(hasGreys(await picture(page, 0)));
  assert.equal(await page.evaluate(() => window.raw), APP["a.frag"]);
});

test("a build fails at the line of an error", async () => {
  const root = folderWith({ ...APP, "lib/count.glsl": BAD_COUNT });
  await assert.rejects(vite8.build(settings(root)), /count\.glsl:2: error: 'missing'/);
});

test("an edit of an include is hot, and an error shows in the overlay until it is mended", async (t) => {
  const root = folderWith(APP);
  const page = await develop(t, settings(root));
  const save = (name, text) => writeFileSync(join(root, name), text);
  const overlay = page.locator("vite-error-overlay");
  const first = await picture(page, 0);
  save("lib/count.glsl", "const float COUNT = 5.0;\n");
  assert.notDeepEqual(await picture(page, 1), first);

  save("lib/count.glsl", BAD_COUNT);
  assert.match(await overlay.locator(".message-body").textContent(), /'missing'/);
  assert.match(await overlay.locator(".file").textContent(), /count\.glsl:2/);
  assert.match(await overlay.locator(".frame").textContent(), />\s+2 \| const float/);
  save("lib/count.glsl", '#include "new.glsl"\n');
  await overlay.getByText("new.glsl").first().waitFor();
  save("lib/new.glsl", APP["lib/count.glsl"]);
  await overlay.waitFor({ state: "detached" });
  assert.deepEqual(await picture(page, 2), first);
});

for (const [version, vite] of Object.entries({ 6: vite6, 7: vite7, 8: vite8 }))
  test(`the wrapper finds its WebAssembly and its worker under Vite ${version}`, async (t) => {
    const root = folderWith({
      ...APP,
      "package.json": "{}",
      "main.js": `import { filterShaders } from "bandlimit/webgl";
      import { context, draw } from "./draw.js";
      const gl = context("webgl");
      const source = ${JSON.stringify(STRIPES)};
      const onShader = () => setTimeout(() => window.pictures || (window.pictures = [draw(gl, source)]));
      filterShaders(gl, { worker: true, onShader }).then(() => draw(gl, source));`,
    });
    const config = settings(root, []);
    config.server.fs = { allow: [process.cwd()] };
    assert.ok(hasGreys(await picture(await develop(t, config, vite), 0)));
    await vite.build(config);
    assert.ok(hasGreys(await picture(await open(browser, await serve(join(root, "dist"))), 0)));
  });
