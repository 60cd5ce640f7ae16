// The built playground, as a visitor uses it.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { launch, open, serve } from "./browser.js";
import { hasGreys, rmsDifference } from "./pages/pixels.js";
import { ROOT } from "./support.js";

const SHADER = `void mainImage(out vec4 colour, in vec2 at) {
    float stripe = step(0.5, fract(0.13 * at.x + 0.04 * at.y + iTime));
    colour = vec4(vec3(stripe), 1.0);
}`;
const MARKUP = '<img src=x onerror="document.title=1">';

const browser = await launch();
const address = await serve(`${ROOT}/build-web/playground`);

/** It starts paused, as it does for anyone who asks for less motion. */
async function visit(t, url = address, viewport = { width: 1000, height: 640 }) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await open(browser, url, { viewport, permissions, reducedMotion: "reduce" });
  t.after(async () => {
    await page.close();
    assert.deepEqual([...page.errors, ...page.warnings], []);
  });
  await settled(page);
  return page;
}

async function settled(page) {
  await page.locator("#status:not(.busy)").waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  });
}

const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
const button = (page, name) => page.getByRole("button", { name, exact: true });
const sourceLines = (page) => page.locator("#source .cm-line").allTextContents();

async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.locator("#source .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
  await settled(page);
}

async function canvas(page, id) {
  const url = await page.locator(id).evaluate((canvas) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(url.split(",")[1], "base64"));
}

/** Where the first grey of a row is, as a share of the width. */
function firstGrey({ data, width }) {
  return data.subarray(0, 4 * width).findIndex((value) => hasGreys([value])) / (4 * width);
}

/** Each note of a kind, with the text of the line that it stands under. */
function notes(page, kind) {
  return page.locator(`#source .line-note.${kind}`).evaluateAll((notes) =>
    notes.map((note) => {
      let line = note;
      while (!line.matches(".cm-line")) line = line.previousElementSibling;
      return { text: note.textContent, line: line.textContent };
    }),
  );
}

function linkTo(fields) {
  const whole = { version: 1, name: "", source: SHADER, scene: "flat", quality: "fast", ...fields };
  return `${address}#shader=${deflateSync(JSON.stringify(whole)).toString("base64url")}`;
}

test("paste a shader, see both pictures, make an error, and share it", async (t) => {
  const page = await visit(t);
  await paste(page, SHADER);
  const picture = await canvas(page, "#picture");
  assert.ok(Math.abs(firstGrey(picture) - 0.5) < 0.02, "plain on the left, filtered on the right");
  assert.ok((await notes(page, "report")).some(({ line }) => line.includes("step(")));

  await page.getByText("1024 samples").waitFor();
  const [plain, filtered, reference] = await Promise.all(
    ["plain", "filtered", "reference"].map(
      async (kind) => (await canvas(page, `#lens-${kind}`)).data,
    ),
  );
  assert.ok(rmsDifference(filtered, reference) < 0.25 * rmsDifference(plain, reference));

  await paste(page, SHADER.replace("vec3(stripe)", "vec3(stripes)"));
  const [error] = await notes(page, "error");
  assert.match(error.text, /'stripes' : undeclared/);
  assert.match(error.line, /vec3\(stripes\)/);
  assert.ok(await button(page, "Line 3").first().isVisible());
  assert.ok((await canvas(page, "#picture")).data.equals(picture.data), "the last picture stays");

  await paste(page, SHADER);
  await page.getByLabel("name").fill("Stripes ✓");
  await button(page, "Share").click();
  await button(page, "Copied").waitFor();
  const other = await visit(t, await clipboard(page));
  assert.deepEqual(await sourceLines(other), SHADER.split("\n"));
  assert.equal(await other.getByLabel("name").inputValue(), "Stripes ✓");
  assert.ok((await canvas(other, "#picture")).data.equals(picture.data));
});

test("the divider drags, the picture moves, and the reference can take the left", async (t) => {
  const page = await visit(t, linkTo({}));
  const { x, y, width } = await page.locator("#picture").boundingBox();
  await page.getByRole("slider").hover();
  await page.mouse.down();
  await page.mouse.move(x + 0.8 * width, y + 50);
  await page.mouse.up();
  await settled(page);
  const before = await canvas(page, "#picture");
  assert.ok(Math.abs(firstGrey(before) - 0.8) < 0.02);
  await button(page, "Play").click();
  await settled(page);
  await button(page, "Pause").click();
  assert.ok(!(await canvas(page, "#picture")).data.equals(before.data));
  await button(page, "Reference").click();
  await settled(page);
  assert.ok(firstGrey(await canvas(page, "#picture")) < 0.02);
});

test("each language's code can be copied", async (t) => {
  const page = await visit(t, linkTo({}));
  const signs = {
    WebGL: /^#version 300 es/,
    GLSL: /^#version 330/,
    HLSL: /SV_Target/,
    MSL: /metal_stdlib/,
  };
  for (const [language, sign] of Object.entries(signs)) {
    await button(page, language).click();
    await page.locator("#copy").click();
    assert.match(await clipboard(page), sign);
    assert.match(await clipboard(page), /BANDLIMIT_filtered/);
  }
});

test("every sample compiles and draws, with nothing fetched from elsewhere", async (t) => {
  const page = await visit(t);
  for (const name of await page.locator("#samples optgroup option").allTextContents()) {
    await page.locator("#samples").selectOption(name);
    await settled(page);
    assert.equal(await page.locator("#messages :not(.report)").count(), 0, name);
    assert.ok(hasGreys((await canvas(page, "#picture")).data), name);
  }
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType("resource").map(({ name }) => name),
  );
  assert.ok(fetched.length && fetched.every((url) => url.startsWith(address)));
  assert.equal(page.workers().length, 1);
});

test("a bad link gets a clear message, and the editor keeps its text", async (t) => {
  const page = await visit(t, linkTo({}).slice(0, -9));
  const notice = page.getByRole("alert");
  assert.match(await notice.textContent(), /link is damaged/);
  const before = await sourceLines(page);
  assert.ok(before.length > 10);
  for (const [link, message] of [
    [`${address}#shader=%%%`, /link is damaged/],
    [linkTo({ source: 5 }), /link is damaged/],
    [linkTo({ quality: "best -E" }), /link is damaged/],
    [linkTo({ version: 2 }), /newer playground/],
    [linkTo({ source: " ".repeat(1 << 24) }), /too large/],
    [linkTo({ source: randomBytes(1 << 16).toString("hex") }), /too large/],
  ]) {
    await button(page, "Dismiss").click();
    await page.goto(link);
    await notice.getByText(message).waitFor();
    assert.deepEqual(await sourceLines(page), before);
  }
});

test("a shader that no link can hold is not shared", async (t) => {
  const page = await visit(t, linkTo({}));
  await paste(page, `${SHADER}\n${`// ${"-".repeat(76)}\n`.repeat(4000)}`);
  await button(page, "Share").click();
  await page.getByRole("alert").getByText("too large").waitFor();
});

test("a name, a source and a message are only ever text", async (t) => {
  const source = `// ${MARKUP}\n#include "<img src=x>"\n${SHADER}`;
  const page = await visit(t, linkTo({ name: MARKUP, source }));
  assert.ok((await notes(page, "error"))[0].text.includes("<img src=x>"));
  assert.ok((await page.locator("#messages").textContent()).includes("<img src=x>"));
  assert.equal(await page.getByLabel("name").inputValue(), MARKUP);
  assert.equal(await page.locator("img[src=x]").count(), 0);
});

test("the benchmark gives a table to paste", async (t) => {
  const page = await visit(t, linkTo({}));
  await button(page, "Benchmark").click();
  await button(page, "Copy table").click({ timeout: 300_000 });
  const text = await clipboard(page);
  assert.match(text, /SwiftShader/);
  const [, , plain, ...cells] = /^\| bricks .*/m.exec(text)[0].split(" | ").map(parseFloat);
  const [filtered, , loopOf4, , loopOf16, gain] = cells;
  // The workbench's figures for this shader are 0.085, and 0.037 and 0.016 in the loops.
  assert.ok(Math.abs(plain - 0.085) < 0.005, text);
  assert.ok(Math.abs(loopOf4 - 0.44) < 0.05 && Math.abs(loopOf16 - 0.19) < 0.05, text);
  assert.ok(filtered < 1 && gain > 0, text);
  await button(page, "Close").click();
});

test("it fits a phone", async (t) => {
  const page = await visit(t, address, { width: 360, height: 740 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok((await page.locator("#picture").boundingBox()).width > 320);
});
