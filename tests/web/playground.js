// What the playground's tests do to its page.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { launch, open, serve } from "./browser.js";
import { hasGreys } from "./pages/pixels.js";
import { ROOT } from "./support.js";

export const SHADER = `void mainImage(out vec4 colour, in vec2 at) {
    float stripe = step(0.5, fract(0.13 * at.x + 0.04 * at.y + iTime));
    colour = vec4(vec3(stripe), 1.0);
}`;

export const browser = await launch();
export const address = await serve(`${ROOT}/build-web/playground`);

/** It starts paused, as it does for anyone who asks for less motion. */
export async function visit(t, url = address, viewport = { width: 1000, height: 640 }, more = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await open(browser, url, {
    viewport,
    permissions,
    reducedMotion: "reduce",
    ...more,
  });
  t.after(async () => {
    await page.close();
    assert.deepEqual([...page.errors, ...page.warnings], []);
  });
  await settled(page);
  return page;
}

export async function settled(page) {
  await page.locator("#status:not(.busy)").waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  });
}

export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const sourceLines = (page) => page.locator("#source .cm-line").allTextContents();

export async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.locator("#source .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+v");
  await settled(page);
}

export async function canvas(page, id) {
  const url = await page.locator(id).evaluate((canvas) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(url.split(",")[1], "base64"));
}

/** Where the first grey of a row is, as a share of the width. */
export function firstGrey({ data, width }) {
  return data.subarray(0, 4 * width).findIndex((value) => hasGreys([value])) / (4 * width);
}

/** Each note of a kind, with the text of the line that it stands under. */
export function notes(page, kind) {
  return page.locator(`#source .line-note.${kind}`).evaluateAll((notes) =>
    notes.map((note) => {
      let line = note;
      while (!line.matches(".cm-line")) line = line.previousElementSibling;
      return { text: note.textContent, line: line.textContent };
    }),
  );
}

export function linkTo(fields) {
  const whole = { version: 1, name: "", source: SHADER, scene: "flat", quality: "fast", ...fields };
  return `${address}#shader=${deflateSync(JSON.stringify(whole)).toString("base64url")}`;
}

/** The whole text, of which the editor lays out only a part. */
export async function sourceText(page) {
  await page.locator("#source .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("ControlOrMeta+c");
  return clipboard(page);
}

/** The RGB at shares of the picture's width and height, from its top left. */
export async function colourAt(page, x, y) {
  await settled(page);
  const { data, width, height } = await canvas(page, "#picture");
  const at = 4 * (Math.floor(y * height) * width + Math.floor(x * width));
  return [...data.subarray(at, at + 3)];
}

export async function pick(page, label) {
  await page.locator("#samples").selectOption({ label });
  await settled(page);
}
