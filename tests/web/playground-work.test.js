// Nothing that the user types in the playground is lost.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  address,
  browser,
  button,
  clipboard,
  linkTo,
  notes,
  paste,
  pick,
  settled,
  SHADER,
  sourceText,
  visit,
} from "./playground.js";

const RINGS = "Rings (WebGL 1)";
const MINE = `${SHADER} // mine`;

async function goToEndOf(page, line) {
  await page.locator("#source .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+Home");
  await page
    .locator("#source .cm-line")
    .nth(line - 1)
    .evaluate((element) => {
      getSelection().collapse(element, element.childNodes.length);
    });
}

async function typeMine(page) {
  await page.locator("#source .cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type(" // mine");
}

async function expectText(page, text) {
  await page.waitForTimeout(100);
  await settled(page);
  assert.equal(await sourceText(page), text);
}

test("typing key by key on a line with a note changes only that line", async (t) => {
  const page = await visit(t);
  const lines = (await sourceText(page)).split("\n");
  for (const line of [5, 8]) {
    assert.ok((await notes(page, "report")).some((note) => note.line === lines[line - 1]));
    await goToEndOf(page, line);
    await page.keyboard.type(" // xy", { delay: 20 });
    await page.keyboard.press("Backspace");
    lines[line - 1] += " // x";
    await expectText(page, lines.join("\n"));
  }
});

test("so do typing, Enter and Delete on a line with an error", async (t) => {
  const source = SHADER.replace("iTime", "missing");
  const page = await visit(t, linkTo({ source }));
  assert.equal((await notes(page, "error")).length, 1);
  await goToEndOf(page, 2);
  for (const key of ["Space", "/", "/", "a", "Enter", "/", "/", "b", "Delete"])
    await page.keyboard.press(key);
  await expectText(page, source.replace("));\n", ")); //a\n    //b"));
});

test("so does typing under a note, and on a last line that has one", async (t) => {
  const source = SHADER.replace("iTime", "missing").replace("vec3(stripe), 1.0);\n}", "1.0) }");
  const page = await visit(t, linkTo({ source }));
  assert.match((await notes(page, "error"))[0].line, /missing/);
  await goToEndOf(page, 2);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.type("a b");
  await expectText(page, source.replace("    colour", "a b    colour"));
  await paste(page, source.replace("missing", "iTime"));
  assert.match((await notes(page, "error"))[0].line, /\}$/);
  await page.keyboard.type(" // x\n// y");
  await expectText(page, `${source.replace("missing", "iTime")} // x\n// y`);
});

test("a reload keeps the text and the settings, and so does a new visit", async (t) => {
  const context = await browser.newContext({
    permissions: ["clipboard-read", "clipboard-write"],
    reducedMotion: "reduce",
  });
  const page = await visit(t, linkTo({}), undefined, { context });
  await page.getByLabel("name").fill("Mine");
  await typeMine(page);
  assert.equal(page.url(), address, "the older shader's link is gone");
  await page.reload();
  await expectText(page, MINE);
  assert.equal(await page.getByLabel("name").inputValue(), "Mine");
  assert.equal(await page.getByLabel("Quality").inputValue(), "fast");

  const other = await visit(t, address, undefined, { context });
  await typeMine(other);
  await expectText(other, `${MINE} // mine`);
  await page.reload();
  await expectText(page, MINE);
});

test("Back and Forward pass through samples, links and edits", async (t) => {
  const page = await visit(t, linkTo({}));
  await typeMine(page);
  await pick(page, RINGS);
  const rings = await sourceText(page);
  await page.goto(linkTo({ source: `${SHADER} // theirs` }));
  await expectText(page, `${SHADER} // theirs`);
  await page.goBack();
  await expectText(page, rings);
  await page.reload();
  await page.goBack();
  await expectText(page, MINE);
  await page.goForward();
  await expectText(page, rings);
});

test("each replacement can be undone and redone, with its settings", async (t) => {
  const page = await visit(t, linkTo({ name: "Mine" }));
  await typeMine(page);
  await page.locator("#samples").focus();
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowDown");
  await settled(page);
  assert.equal(await page.getByLabel("name").inputValue(), RINGS);
  await page.goto(linkTo({ source: `${SHADER} // theirs` }));
  await expectText(page, `${SHADER} // theirs`);
  for (let step = 0; step < 3; step++) await button(page, "Undo").click();
  await expectText(page, MINE);
  assert.equal(await page.getByLabel("name").inputValue(), "Mine");
  assert.equal(await page.getByLabel("Quality").inputValue(), "fast");
  await page.keyboard.press("ControlOrMeta+y");
  assert.match(await page.getByLabel("name").inputValue(), /Sunset/);
  await page.keyboard.press("ControlOrMeta+z");
  await page.reload();
  await expectText(page, MINE);
});

test("earlier work is in the menu, after a reload too", async (t) => {
  const page = await visit(t, linkTo({ name: "Mine" }));
  await typeMine(page);
  await pick(page, RINGS);
  await typeMine(page);
  await page.reload();
  await settled(page);
  const drafts = await page.locator('[label="Your drafts"] option').allTextContents();
  assert.deepEqual(
    drafts.map((label) => label.split(",")[0]),
    [RINGS, "Mine"],
  );
  await pick(page, drafts[1]);
  await expectText(page, MINE);
});

test("an edit takes a shared link out of the address", async (t) => {
  const page = await visit(t, linkTo({}));
  await typeMine(page);
  await button(page, "Share").click();
  await button(page, "Copied").waitFor();
  assert.equal(page.url(), await clipboard(page));
  await page.getByLabel("Quality").selectOption("best");
  assert.equal(page.url(), address);
});

test("a damaged draft is passed over, and full storage is reported until there is room", async (t) => {
  const page = await visit(t, linkTo({}));
  await page.evaluate(() => {
    localStorage.setItem("bandlimit-draft:1", '{"version":2,"sour');
    localStorage.setItem("bandlimit-draft:2", "null");
    for (let size = 1 << 22, text = ""; size; size >>= 1)
      try {
        localStorage.setItem("other", text + "x".repeat(size));
        text += "x".repeat(size);
      } catch {
        continue;
      }
  });
  await typeMine(page);
  assert.match(await page.getByRole("alert").textContent(), /No draft can be kept/);
  await page.evaluate(() => localStorage.removeItem("other"));
  await paste(page, MINE);
  assert.ok(await page.locator("#notice").isHidden());
  await page.goto(address);
  await expectText(page, MINE);
});
