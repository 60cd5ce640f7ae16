// The built playground, as a visitor uses it.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { hasGreys, rmsDifference } from "./pages/pixels.js";
import {
  address,
  button,
  canvas,
  clipboard,
  firstGrey,
  linkTo,
  notes,
  paste,
  pick,
  settled,
  SHADER,
  sourceLines,
  visit,
} from "./playground.js";

const MARKUP = '<img src=x onerror="document.title=1">';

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
    ESSL: /^#version 300 es/,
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
    await pick(page, name);
    assert.equal(await page.locator("#messages li:not(.report)").count(), 0, name);
    assert.ok(hasGreys((await canvas(page, "#picture")).data), name);
    assert.ok(!(await page.locator("#code").textContent()).includes("line 0"), name);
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
    [linkTo({ version: 2, uniforms: { a: ["1"] } }), /link is damaged/],
    [linkTo({ quality: "best -E" }), /link is damaged/],
    [linkTo({ version: 3 }), /newer playground/],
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

test("the benchmark gives a table to paste, which Stop and Escape keep", async (t) => {
  const page = await visit(t, linkTo({}));
  await button(page, "Benchmark").click();
  await page.getByText("Partial: 1 of").waitFor({ timeout: 300_000 });
  await button(page, "Stop").click();
  await page.keyboard.press("Escape");
  await button(page, "Benchmark").click();
  assert.equal(await page.locator("#benchmark-status").textContent(), "Stopped.");
  await button(page, "Copy table").click();
  const text = await clipboard(page);
  assert.match(text, /^Partial: .*SwiftShader/);
  const [, , plain, ...cells] = /^\| bricks .*/m.exec(text)[0].split(" | ").map(parseFloat);
  const [filtered, , loopOf4, , loopOf16, gain, resolved, lead] = cells;
  // The workbench's figures for this shader are 0.085, 0.037 and 0.016 in the loops, and 0.016 resolved.
  assert.ok(Math.abs(plain - 0.085) < 0.005, text);
  assert.ok(Math.abs(loopOf4 - 0.44) < 0.05 && Math.abs(loopOf16 - 0.19) < 0.05, text);
  assert.ok(Math.abs(resolved - 0.19) < 0.03, text);
  assert.ok(filtered < 1 && gain > 0 && lead > 0, text);
  await page.setViewportSize({ width: 1366, height: 768 });
  const table = page.locator("#benchmark .scroll");
  assert.ok(
    await table.evaluate((box) => box.scrollWidth <= box.clientWidth),
    "the table fits a laptop",
  );
  await button(page, "Run again").click();
  await button(page, "Stop").waitFor();
  await button(page, "Close").click();
});
