// The time that the wrapper adds to six libraries' compile calls, on a first and a second load,
// beside that of the package installed as `earlier`. Each first load is in a process of its own.
import { test } from "node:test";
import { launch, open, serve } from "../browser.js";

const LIBRARIES = ["babylon", "playcanvas", "pixi", "p5", "maplibre", "three-nodes"];
const [EARLIER, OURS] = ["earlier", "bandlimit"].map((to) => `/node_modules/${to}/dist/webgl.js`);
const CLOCKS = { cpu: "CPU time of the page's thread", wall: "Wall clock" };
const ROUNDS = 3;
/** For the cache's writes. */
const SETTLE_MS = 300;

const [browser, address] = [await launch(), `${await serve(".")}libraries/`];

async function load(context, recording, wrapper, options) {
  const page = await open(browser, address, { context });
  const work = await page.evaluateHandle(
    async (words) => (await import("./replay.js")).prepare(...words),
    [recording, wrapper, options],
  );
  const session = await context.newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const threadTime = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "ThreadTime").value;
  };
  const start = await threadTime();
  const { wall, filtered } = await work.evaluate((work) => work());
  const cpu = (await threadTime()) - start;
  await page.waitForTimeout(SETTLE_MS);
  await page.close();
  return { cpu, wall, filtered };
}

/** Each kind of load, in turns. */
async function loadsOf(recording) {
  const loads = { plain: [], earlier: [], first: [], second: [], worker: [] };
  for (let round = 0; round < ROUNDS; round++)
    for (const [wrapper, ...kinds] of [
      [null, "plain"],
      [EARLIER, "earlier"],
      [OURS, "first", "second"],
      [OURS, "worker"],
    ]) {
      const context = await browser.newContext();
      for (const kind of kinds)
        loads[kind].push(await load(context, recording, wrapper, { worker: kind === "worker" }));
      await context.close();
    }
  return loads;
}

function print(name, added) {
  console.log(name);
  for (const [clock, title] of Object.entries(CLOCKS)) {
    const earlier = added("earlier", clock);
    const shares = ["first", "second", "worker"].map(
      (kind) => `${kind} ${(added(kind, clock) / earlier).toFixed(2)}`,
    );
    console.log(
      `  ${title}, as a share of the earlier ${earlier.toFixed()} ms: ${shares.join(", ")}`,
    );
  }
}

test("start-up", async () => {
  const all = [];
  for (const library of LIBRARIES) {
    const page = await open(browser, address);
    const recording = await page.evaluate(
      async (library) => (await import("./replay.js")).record(library),
      library,
    );
    await page.close();
    const loads = await loadsOf(recording);
    const least = (kind, clock) => Math.min(...loads[kind].map((each) => each[clock]));
    all.push((kind, clock) => least(kind, clock) - least("plain", clock));
    const counts = `${recording.programs.length} programs, ${loads.first[0].filtered} filtered`;
    print(`${library}, ${counts} and earlier ${loads.earlier[0].filtered}`, all.at(-1));
  }
  print("All", (kind, clock) => all.reduce((sum, added) => sum + added(kind, clock), 0));
});
