// Code that is copied from the playground runs where its source ran, and is filtered there.
/* global web */
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { open, serve } from "./browser.js";
import { hasGreys } from "./pages/pixels.js";
import { browser, button, clipboard, linkTo, paste, SHADER, visit } from "./playground.js";
import { folderWith, native, run, shader } from "./support.js";

const host = await open(browser, `${await serve(".")}pages/`);

/** Gives the pixels, or the browser's errors. */
async function draw(kind, source, uniforms = {}) {
  const pixels = await host.evaluate(
    ([kind, source, uniforms]) => {
      const gl = web.context(kind);
      gl.getExtension("OES_standard_derivatives");
      return web.draw(gl, source, { uniforms });
    },
    [kind, source, uniforms],
  );
  assert.ok(Array.isArray(pixels), pixels);
  return pixels;
}

/** As a host of WebGL 2 puts its own lines around the user's. */
const hosted = (code, statement) => `#version 300 es
precision highp float;
uniform vec3 iResolution;
uniform float iTime;
in vec2 uv;
out vec4 result;
${code}
void main() { ${statement} }`;

async function copied(page, tab) {
  if (tab) await button(page, tab).click();
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.locator("#copy").click();
  await page.waitForFunction(() => navigator.clipboard.readText());
  return clipboard(page);
}

test("Shadertoy's code goes back to Shadertoy, unclamped", async (t) => {
  const source = SHADER.replace("vec3(stripe)", "vec3(8.0 * stripe)");
  const page = await visit(t, linkTo({ source }));
  const main = "mainImage(result, gl_FragCoord.xy); result = vec4(result.rgb / 8.0, 1.0);";
  const pixels = await draw("webgl2", hosted(await copied(page, "Shadertoy"), main));
  assert.ok(hasGreys(pixels) && pixels.some((value, i) => i % 4 === 0 && value > 250));
  assert.ok(!hasGreys(await draw("webgl2", hosted(source, main))));
});

/** Whether the workbench, with the pass off, draws this text with greys through Vulkan. */
function hasGreysInVulkan(code) {
  const cwd = folderWith({ "a.frag": code });
  const how = ["--plain", "--scene=quad", "--size=64x16", "--set=scale=9", "-o", "-"];
  return hasGreys(
    PNG.sync.read(run(native("bandlimit"), ["render", "a.frag", ...how], { cwd }).stdout).data,
  );
}

test("WebGL 2's code goes back to WebGL 2, and OpenGL's keeps its version", async (t) => {
  const body = `in vec2 uv; out vec4 o;
    void main() { o = vec4(vec3(step(0.5, fract(uv.x * scale))), 1.0); }`;
  const source = `#version 300 es\nprecision highp float; uniform float scale; ${body}`;
  const page = await visit(t, linkTo({ source }));
  const pictures = [source, await copied(page, "WebGL")].map((code) =>
    draw("webgl2", code, { scale: [9] }),
  );
  assert.deepEqual((await Promise.all(pictures)).map(hasGreys), [false, true]);

  await button(page, "Source").click();
  await paste(page, `#version 330\nuniform float scale = 9.0; ${body}`);
  const code = await copied(page, "OpenGL");
  assert.match(code, /^#version 330\n[^]*uniform float scale = 9.0;/);
  run("glslangValidator", ["a.frag"], { cwd: folderWith({ "a.frag": code }) });
  assert.ok(hasGreysInVulkan(code));
  assert.ok(hasGreys(await draw("webgl2", await copied(page, "ESSL"), { scale: [9] })));
});

test("WebGL's code goes back to WebGL, and Vulkan's to glslc", async (t) => {
  const page = await visit(t, linkTo({ source: shader("webgl1_extension.frag") }));
  assert.ok(hasGreys(await draw("webgl", `#define BY_A_LIBRARY\n${await copied(page, "WebGL")}`)));
  assert.match(await page.locator("#output-advice").textContent(), /OES_standard_derivatives/);

  await button(page, "Source").click();
  const source = `#version 450
    layout(set = 1, binding = 2) uniform Look { float scale; } look;
    layout(location = 0) in vec2 uv;
    layout(location = 0) out vec4 colour;
    void main() { colour = vec4(vec3(step(0.5, fract(uv.x * look.scale))), 1.0); }`;
  await paste(page, source);
  const code = await copied(page, "Vulkan");
  assert.match(code, /BANDLIMIT_filtered[^]*set = 1, binding = 2/);
  run("glslc", ["a.frag"], { cwd: folderWith({ "a.frag": code }) });
  assert.deepEqual([source, code].map(hasGreysInVulkan), [false, true]);
});

test("a shader becomes a function for each engine", async (t) => {
  const source = `#version 300 es
    precision highp float;
    uniform struct Look { float scale; vec3 tint; } look;
    in vec2 uv;
    out vec4 colour;
    float phase;
    float pattern() { return step(0.5, fract(phase)); }
    void main() {
      phase = uv.x * look.scale;
      colour = vec4(0.0, 0.0, 0.0, 1.0);
      if (gl_FragCoord.y < 0.0) return;
      colour.rgb = look.tint * pattern();
    }`;
  const page = await visit(t, linkTo({ source }));
  const codeFor = async (engine) => {
    await page.getByLabel("Engine").selectOption(engine);
    return copied(page);
  };
  await button(page, "Function").click();
  const plain = await draw("webgl2", source, { "look.scale": [9], "look.tint": [1, 0, 1] });
  const call = "result = pattern1(gl_FragCoord.xy, uv, 9.0, vec3(1, 0, 1));";
  for (const engine of ["three.js", "Godot"]) {
    const pixels = await draw("webgl2", hosted(await codeFor(engine), call));
    assert.ok(hasGreys(pixels) && pixels.every((value, i) => Math.abs(value - plain[i]) < 140));
  }
  assert.match(
    await page.locator("#output-advice").textContent(),
    /pattern1\(pixel, uv, look_scale, look_tint\)/,
  );
  for (const [engine, body] of [
    ["Unity", "float4 c; pattern1_float(uv, uv, 9, 1, c); return c;"],
    ["Unreal", "return pattern1(uv, uv, 9, 1);"],
  ]) {
    const text = `${await codeFor(engine)}\nfloat4 main(float2 uv : TEXCOORD0) : SV_Target { ${body} }`;
    assert.match(text, /ddx\(/);
    run("glslc", ["-fshader-stage=frag", "a.hlsl"], { cwd: folderWith({ "a.hlsl": text }) });
  }
});

test("Copy waits for the current compile", async (t) => {
  const page = await visit(t, linkTo({}));
  await page.locator("#source .cm-content").press("ControlOrMeta+End");
  await page.keyboard.type(" // new");
  assert.match(await copied(page, "Shadertoy"), /\/\/ new/);
  await page.getByLabel("Flags").fill("-fbandlimit=off");
  assert.ok(await page.locator("#copy").isDisabled());
  assert.equal(await copied(page), `${SHADER} // new`);
});
