// The playground draws the user's own shader, and what it shows is true.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import {
  address,
  button,
  canvas,
  clipboard,
  colourAt,
  linkTo,
  notes,
  paste,
  pick,
  settled,
  SHADER,
  visit,
} from "./playground.js";

const webgl2 = (globals, colour, before = "") => `#version 300 es
precision highp float;
${globals}
out vec4 o;
void main() { ${before} o = vec4(${colour}, 1.0); }`;
const shadertoy = (colour) => `void mainImage(out vec4 o, in vec2 p) { o = vec4(${colour}, 1.0); }`;
const field = (page, label) => page.getByLabel(label, { exact: true });

function assertNear(actual, expected, tolerance = 1) {
  assert.ok(
    actual.every((part, i) => Math.abs(part - expected[i]) <= tolerance),
    `${actual} for ${expected}`,
  );
}

test("uniforms start at the source's values, in any dialect", async (t) => {
  const page = await visit(t, linkTo({}));
  for (const source of [
    webgl2("uniform float a; // 0.2 [0, 2]\nuniform vec2 b; // default: 0.4, 0.6", "a, b"),
    webgl2("uniform vec3 tint; // #336699\nuniform bool off; // false", "off ? vec3(1) : tint"),
    `#version 330
     uniform float a = 0.2, unused = 1.0;
     uniform vec2 b = vec2(0.4, 0.6);
     out vec4 o; void main() { o = vec4(a, b, 1.0); }`,
    `#version 450
     layout(binding = 0) uniform Block {
       mat3 turn;
       float a[2]; // 0.2
       vec2 b; // = vec2(0.4, 0.6)
       uint n; // 1
     } u;
     layout(location = 0) out vec4 o;
     void main() { o = vec4(u.turn * vec3(u.a[1], u.b) * float(u.n), 1.0); }`,
  ]) {
    await paste(page, source);
    assertNear(await colourAt(page, 0.7, 0.5), [51, 102, 153]);
  }
});

test("uniforms with no stated value show a pattern, have controls, and travel in a link", async (t) => {
  const source = webgl2(
    "in vec2 uv; uniform vec3 colorA, colorB; uniform float scale;",
    "mix(colorA, colorB, step(0.5, fract(uv.x * scale)))",
  );
  const page = await visit(t, linkTo({ source }));
  const [light, dark] = [await colourAt(page, 0.02, 0.5), await colourAt(page, 0.06, 0.5)];
  assert.ok(light[1] > dark[1] + 128, `${light} and ${dark}`);
  await field(page, "colorB picker").fill("#ff0080");
  await field(page, "scale").fill("");
  await field(page, "scale").pressSequentially("1.0");
  assertNear(await colourAt(page, 0.7, 0.5), [255, 0, 128]);
  assertNear(await colourAt(page, 0.3, 0.5), light);
  await button(page, "Share").click();
  await button(page, "Copied").waitFor();
  const other = await visit(t, await clipboard(page));
  assertNear(await colourAt(other, 0.7, 0.5), [255, 0, 128]);
  assert.equal(await field(other, "scale").inputValue(), "1");
});

test("Shadertoy's date and channels are fed, and an image can be dropped on one", async (t) => {
  const year = `iDate.x == ${new Date().getFullYear()}.0 && iSampleRate > 0.0`;
  const page = await visit(
    t,
    linkTo({
      source: shadertoy(`vec3(${year}, iChannelTime[3], iChannelResolution[2].x / 256.0)`),
    }),
  );
  assertNear(await colourAt(page, 0.3, 0.5), [255, 102, 255]);

  await paste(
    page,
    shadertoy(
      "texelFetch(iChannel1, ivec2(p / iResolution.xy * iChannelResolution[1].xy), 0).rgb + 0.0001 * texture(iChannel0, p).rgb",
    ),
  );
  const image = Object.assign(new PNG({ width: 1, height: 2 }), {
    data: Buffer.from([255, 0, 0, 255, 0, 0, 255, 255]),
  });
  const drop = async (bytes) => {
    const dataTransfer = await page.evaluateHandle((bytes) => {
      const made = new DataTransfer();
      made.items.add(new File([Uint8Array.from(bytes)], "a.png"));
      return made;
    }, bytes);
    await page
      .locator(".uniform", { hasText: "iChannel1" })
      .dispatchEvent("drop", { dataTransfer });
  };
  await drop([1, 2, 3]);
  await page.getByRole("alert").getByText("a.png cannot be read").waitFor();
  await drop([...PNG.sync.write(image)]);
  await page.locator(".uniform canvas").waitFor();
  assertNear(await colourAt(page, 0.3, 0.2), [255, 0, 0]);
  assertNear(await colourAt(page, 0.3, 0.8), [0, 0, 255]);
  assert.ok(await page.locator("#notice").isHidden());
});

const HALF_DISCARDED = webgl2("", "vec3(1.0)", "if (fract(gl_FragCoord.x * 3.7) < 0.5) discard;");

test("the reference counts discarded samples, and an advised flag can be set", async (t) => {
  const page = await visit(t, linkTo({ source: HALF_DISCARDED }));
  await page.getByText("1024 samples").waitFor();
  const { data } = await canvas(page, "#lens-reference");
  assert.ok(data.every((value, i) => i % 4 === 3 || Math.abs(value - 127.5) < 8));

  await paste(page, webgl2("in vec2 uv;", "vec3(1.0)", "if (fract(uv.x * 30.0) < 0.5) discard;"));
  await page.locator("#messages li", { hasText: "discard=alpha" }).getByRole("button").click();
  await settled(page);
  assert.equal(await field(page, "Flags").inputValue(), "-fbandlimit-discard=alpha");
  assert.equal(await page.locator("#status").textContent(), "Filtered");
  await field(page, "Flags").fill("-E");
  await page.locator("#messages .error", { hasText: "-E is not" }).waitFor();
});

test("the report names only real lines when the output is clamped", async (t) => {
  const page = await visit(t);
  await field(page, "Flags").fill("-fbandlimit-output=unorm");
  await settled(page);
  assert.ok((await notes(page, "report")).length);
  assert.doesNotMatch(await page.locator("#code").textContent(), /line 0|:0:/);
});

test("only a real #version turns the picture over", async (t) => {
  const page = await visit(
    t,
    linkTo({ source: `/*\n#version 450\n*/\n${shadertoy("vec3(p.y > 100.0)")}` }),
  );
  assertNear(await colourAt(page, 0.3, 0.02), [255, 255, 255]);
  await paste(
    page,
    `#version 450
    layout(location = 0) out vec4 o;
    void main() { o = vec4(vec3(gl_FragCoord.y > 100.0), 1.0); }`,
  );
  assertNear(await colourAt(page, 0.3, 0.02), [0, 0, 0]);
});

test("errors in a Shadertoy source stand at its lines", async (t) => {
  const page = await visit(t, linkTo({}));
  for (const [source, line] of [
    [SHADER.slice(0, -1), "colour = "],
    [`// Mine.\n${SHADER.replace("vec2 at", "vec3 at")}\n// End.`, "mainImage"],
    [SHADER.replace("mainImage", "mainimage"), "mainimage"],
  ]) {
    await paste(page, source);
    assert.ok((await notes(page, "error"))[0].line.includes(line), source);
  }
});

test("a control that cannot affect the shader says so", async (t) => {
  const page = await visit(t, linkTo({ source: shadertoy("vec3(0.5)") }));
  assert.match(
    await page.locator("#idle").textContent(),
    /^Play has no .*Scene and Scale have no .*Quality has no/,
  );
  await pick(page, "Dots (WebGL 2)");
  assert.match(await page.locator("#idle").textContent(), /^Scale has no effect[^.]*\.$/);
});

test("a sample opens at its own code, and Flat shows its pattern", async (t) => {
  const page = await visit(t, linkTo({}));
  for (const name of ["Dots (WebGL 2)", "circles", "bricks"]) {
    await pick(page, name);
    const isInSight = await page
      .locator("#source .cm-line", { hasText: "void main()" })
      .evaluate(
        (line) =>
          line.getBoundingClientRect().bottom <
          line.closest(".cm-scroller").getBoundingClientRect().bottom,
      );
    assert.ok(isInSight, name);
    await page.getByLabel("Scene").selectOption("flat");
    await settled(page);
    const { data, width } = await canvas(page, "#picture");
    let edges = 0;
    for (let at = 1; at < data.length; at += 4) edges += Math.abs(data[at] - data[at + 4]) > 30;
    assert.ok(edges > 10 * width && edges < data.length / 16, `${name}: ${edges}`);
  }
});

test("a short sample keeps its start in sight when its notes come", async (t) => {
  const page = await visit(t, linkTo({}), { width: 800, height: 520 });
  for (const name of ["zigzag-ripples", "prefiltered"]) {
    await pick(page, name);
    const [line, frame] = await Promise.all([
      page.locator("#source .cm-line", { hasText: "void main()" }).boundingBox(),
      page.locator("#source .cm-scroller").boundingBox(),
    ]);
    assert.ok(line.y >= frame.y && line.y < frame.y + frame.height / 2, name);
  }
});

test("banners clear, and a restored context draws the current shader", async (t) => {
  const page = await visit(t, `${address}#shader=cut`);
  assert.ok(await page.locator("#notice").isVisible());
  await paste(page, shadertoy("1, 0, 0"));
  assert.ok(await page.locator("#notice").isHidden());
  const loss = await page
    .locator("#picture")
    .evaluateHandle((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context"));
  await loss.evaluate((loss) => loss.loseContext());
  await page.getByRole("alert").getByText("stopped the picture").waitFor();
  await paste(page, shadertoy("0, 1, 0"));
  await loss.evaluate((loss) => loss.restoreContext());
  await page.locator("#notice").waitFor({ state: "hidden" });
  assertNear(await colourAt(page, 0.3, 0.5), [0, 255, 0]);
  assert.equal(await page.locator("#messages .error").count(), 0);
  page.warnings.length = 0;
});

test("the magnifier moves by mouse, keys and touch, and a paused picture stays as it is", async (t) => {
  const source = SHADER.replace("iTime", "0.01 * iMouse.x");
  const page = await visit(t, linkTo({ source }), { width: 320, height: 600 }, { hasTouch: true });
  await button(page, "Reference").click();
  await settled(page);
  await page.getByText("1024 samples").waitFor();
  const before = await canvas(page, "#picture");
  const lens = page.locator("#lens");
  const moves = async (act) => {
    const from = await lens.boundingBox();
    await act(from);
    await settled(page);
    const to = await lens.boundingBox();
    assert.equal(await page.locator("#figure-reference").textContent(), "1024 samples");
    assert.ok((await canvas(page, "#picture")).data.equals(before.data));
    return [to.x - from.x, to.y - from.y];
  };
  assertNear(await moves(({ x, y }) => page.mouse.click(x + 24, y - 24)), [0, -40], 2);
  assertNear(await moves(() => lens.press("ArrowRight")), [8, 0]);
  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  const drag = async ({ x, y }) => {
    await touch("touchStart", { x: x + 24, y: y + 16 });
    for (const down of [30, 60, 90]) await touch("touchMove", { x: x + 24, y: y + 16 + down });
    await touch("touchEnd");
  };
  assertNear(await moves(drag), [0, 90], 2);
});

test("Tab indents, and Escape lets it move on", async (t) => {
  const page = await visit(t, linkTo({}));
  await page.locator("#source .cm-content").press("Tab");
  assert.match(await page.locator("#source .cm-line").first().textContent(), /^ {4}void/);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(".cm-content:focus").count(), 0);
});

/** What reaches past the window's side, or out of a box that does not scroll. */
function cutOff() {
  const parts = document.querySelectorAll(
    "button, select, input, label, figcaption, .hint, #stage, .editor",
  );
  return [...parts]
    .filter((part) => {
      const box = part.getBoundingClientRect();
      if (!box.width) return false;
      const frame = (part.closest("section") ?? document.body).getBoundingClientRect();
      const isCropped =
        part.matches("figcaption, button") && part.scrollWidth > part.clientWidth + 1;
      return (
        isCropped ||
        box.left < 0 ||
        box.right > Math.min(frame.right, innerWidth) ||
        box.bottom > frame.bottom
      );
    })
    .map((part) => part.id || part.textContent);
}

test("nothing is cut off on a phone, upright or sideways", async (t) => {
  const source = webgl2(
    "uniform vec4 tint; uniform float scale; uniform sampler2D map;",
    "tint.rgb * texture(map, vec2(scale)).rgb",
  );
  const page = await visit(t, linkTo({ source }));
  for (const [width, height] of [
    [320, 568],
    [360, 740],
    [568, 320],
    [844, 390],
  ]) {
    await page.setViewportSize({ width, height });
    await settled(page);
    assert.deepEqual(await page.evaluate(cutOff), [], `${width} by ${height}`);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    const stage = await page.locator("#stage").boundingBox();
    assert.ok(stage.width > 300 && stage.height > 150 && stage.height < height);
    assert.ok((await page.locator("#source").boundingBox()).height > 150);
  }
});
