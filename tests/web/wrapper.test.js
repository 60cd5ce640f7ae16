// filterShaders, under a small WebGL program. `web` is set by pages/index.html.
/* global web */
import assert from "node:assert/strict";
import { afterEach, beforeEach, test } from "node:test";
import { launch, open, serve } from "./browser.js";
import { hasGreys } from "./pages/pixels.js";
import { shader } from "./support.js";

const STRIPES = shader("webgl1_extension.frag");
const TINTED = `#version 300 es
precision highp float;
uniform vec3 tint;
uniform struct { float count; } stripes[2];
in vec2 uv;
out vec4 colour;
void main() { colour = vec4(tint * step(0.5, fract(uv.x * stripes[1].count)), 1.0); }`;

const page = await open(await launch(), `${await serve(".")}pages/`);
await page.evaluate(async () => (web.compiler = await web.createCompiler()));
beforeEach(() => (page.warnings.length = 0));
afterEach(() => assert.deepEqual(page.errors, []));

/** Draws plain, then wrapped. `spoil` is a replacement to make in whatever the compiler emits. */
function drawBoth(kind, source, { spoil, flags, ...options } = {}) {
  return page.evaluate(
    async ({ kind, source, spoil, flags, options }) => {
      const [gl, events] = [web.context(kind), []];
      const plain = web.draw(web.context(kind), source, options);
      const compile = (...words) => {
        const result = web.compiler.compile(...words);
        return { ...result, code: result.code.replaceAll(...spoil) };
      };
      const onShader = (event) => events.push({ ...event });
      await web.filterShaders(gl, { flags, onShader, compiler: spoil && { compile } });
      return { plain, wrapped: web.draw(gl, source, options), events };
    },
    { kind, source, spoil, flags, options },
  );
}

test("WebGL 1 is filtered, with no extension asked for", async () => {
  const { plain, wrapped } = await drawBoth("webgl", STRIPES);
  assert.deepEqual([hasGreys(plain), hasGreys(wrapped), page.warnings], [false, true, []]);
});

test("WebGL 2 is filtered, and uniforms keep their names", async () => {
  const uniforms = { tint: [1, 0, 1], "stripes[1].count": [9] };
  const { plain, wrapped } = await drawBoth("webgl2", TINTED, { uniforms });
  assert.deepEqual([hasGreys(plain), hasGreys(wrapped), page.warnings], [false, true, []]);
  assert.ok(wrapped.includes(255) && wrapped.every((value, i) => i % 4 !== 1 || value === 0));
});

test("ESSL 1.00 is filtered under WebGL 2, which offers it no derivatives", async () => {
  const { wrapped } = await drawBoth("webgl2", STRIPES);
  assert.deepEqual([wrapped, page.warnings], [(await drawBoth("webgl", STRIPES)).wrapped, []]);
});

test("a shader with nothing to filter is not touched", async () => {
  const source = STRIPES.replace("step(0.5, fract(uv.x * 9.0))", "sqrt(1.0 + uv.x)");
  const { events } = await drawBoth("webgl", source);
  const reason = "it has no edge, wave or pattern to filter";
  assert.deepEqual(events, [{ source, code: null, problem: null, cost: null, reason }]);
  assert.deepEqual(page.warnings, []);
});

for (const [what, source] of [
  ["an undeclared name", STRIPES.replace("uv.x", "missing")],
  ["what only the browser refuses", STRIPES.replace("9.0", "9.0f")],
  ["a varying that the vertex shader lacks", STRIPES.replaceAll("uv", "st")],
])
  test(`the application hears of ${what} in the browser's own words`, async () => {
    const { plain, wrapped } = await drawBoth("webgl", source);
    assert.match(plain, /^ERROR: 0:4: |varying/i);
    assert.deepEqual([wrapped, page.warnings], [plain, []]);
  });

for (const [what, options, reason] of [
  ["the compiler fails", { flags: ["--no-such-flag"] }, /no-such-flag/],
  [
    "WebGL 1 cannot take it",
    { flags: ["-fbandlimit=sample", "-fbandlimit-pattern=random"] },
    /WebGL 1/,
  ],
  ["the browser refuses the result", { spoil: ["void main", "oops main"] }, /refused.*oops/],
  ["the result does not link", { spoil: ["uv", "st"] }, /did not link/],
])
  test(`the original is used, and the console says why, if ${what}`, async () => {
    const { plain, wrapped, events } = await drawBoth("webgl", STRIPES, options);
    assert.deepEqual(
      [wrapped, events.map(({ code }) => code), page.warnings.length],
      [plain, [null], 1],
    );
    assert.match(page.warnings[0], reason);
  });

test("the application goes on if the compiler cannot be loaded", async () => {
  const pixels = await page.evaluate(async (source) => {
    const gl = web.context("webgl");
    await web.filterShaders(gl, { wasm: new Uint8Array(8) });
    return web.draw(gl, source);
  }, STRIPES);
  assert.ok(pixels.includes(255) && !hasGreys(pixels));
  assert.match(page.warnings[0], /could not be loaded/);
});

test("results are cached by source and flags, across contexts", async () => {
  const counts = await page.evaluate(async (source) => {
    let count = 0;
    const compiler = { compile: (...words) => (count++, web.compiler.compile(...words)) };
    const counts = [];
    for (const [text, flags] of [[source], [source], [`${source} `], [source, ["-DA"]]]) {
      const gl = web.context("webgl");
      await web.filterShaders(gl, { compiler, flags });
      web.draw(gl, text);
      counts.push(count);
    }
    return counts;
  }, STRIPES);
  assert.deepEqual(counts, [1, 1, 2, 3]);
});

test("a shader keeps its source, a second call replaces the first, and it can be undone", async () => {
  const seen = await page.evaluate(async (source) => {
    const [gl, heard] = [web.context("webgl"), []];
    await web.filterShaders(gl, { onShader: () => heard.push("first") });
    const stop = await web.filterShaders(gl, { onShader: () => heard.push("second") });
    const shown = gl.getShaderSource(web.compile(gl, gl.FRAGMENT_SHADER, source));
    web.draw(gl, source);
    stop();
    return { shown, heard, after: web.draw(gl, source) };
  }, STRIPES);
  assert.deepEqual([seen.shown, seen.heard, hasGreys(seen.after)], [STRIPES, ["second"], false]);
});

test("it lasts through a lost context", async () => {
  const pixels = await page.evaluate(async (source) => {
    const gl = web.context("webgl");
    const loss = gl.getExtension("WEBGL_lose_context");
    const next = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve));
    await web.filterShaders(gl);
    const shader = web.compile(gl, gl.FRAGMENT_SHADER, source);
    gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    loss.loseContext();
    await next("webglcontextlost");
    gl.compileShader(shader);
    setTimeout(() => loss.restoreContext());
    await next("webglcontextrestored");
    return web.draw(gl, source);
  }, STRIPES);
  assert.ok(hasGreys(pixels));
});
