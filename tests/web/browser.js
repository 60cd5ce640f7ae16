// Headless Chromium, with SwiftShader for a GPU, on pages served from this machine.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { preview } from "vite";

const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Chromium's remarks on reading pixels back, and on making a context for each picture. */
const TESTS_OWN = /GPU stall|Too many active WebGL contexts/;

/** The browser closes after the file's last test. */
export async function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  after(() => browser.close());
  return browser;
}

/** Serves a folder's files as they are, and returns its address. */
export async function serve(folder) {
  const server = await preview({
    configFile: false,
    appType: "mpa",
    logLevel: "error",
    build: { outDir: folder },
    preview: { host: "127.0.0.1", port: 0 },
  });
  after(() => server.close());
  return server.resolvedUrls.local[0];
}

/** The page gains `warnings` and `errors`: what its console has said. Pages of one
 * `context` share their storage. */
export async function open(browser, address, { context, ...options } = {}) {
  const page = await (context?.newPage() ?? browser.newPage(options));
  page.setDefaultTimeout(120_000);
  Object.assign(page, { warnings: [], errors: [] });
  page.on("pageerror", (error) => page.errors.push(String(error)));
  page.on("console", (message) => {
    if (message.type() === "error") page.errors.push(message.text());
    if (message.type() === "warning" && !TESTS_OWN.test(message.text()))
      page.warnings.push(message.text());
  });
  await page.goto(address);
  return page;
}
