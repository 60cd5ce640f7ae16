// filterShaders, with the dialects, the choices and the start-up of larger programs.
/* global web */
import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { launch, open, serve } from "./browser.js";
import { hasGreys } from "./pages/pixels.js";
import { shader } from "./support.js";

const STRIPES = shader("webgl1_extension.frag");
const STRIPE = "step(0.5, fract(uv.x * 9.0))";

const page = await open(await launch(), `${await serve(".")}pages/`);
afterEach(() => assert.deepEqual([page.errors.splice(0), page.warnings.splice(0)], [[], []]));

/** Green if the condition holds, and otherwise red. */
function choosing(condition, { version = 100, pattern = STRIPE } = {}) {
  const head =
    version === 100
      ? "precision highp float; varying vec2 uv;\n#define o gl_FragColor"
      : "#version 300 es\nprecision highp float; in vec2 uv; out vec4 o;";
  return `${head}\n${condition}\nconst vec3 C = vec3(0, 1, 0);\n#else\nconst vec3 C = vec3(1, 0, 0);
    #endif\nvoid main() { o = vec4(C * ${pattern}, 1.0); }`;
}

/** Each step is a fragment shader to draw, or an extension to enable. */
function drawAll(kind, steps, { wrapped = true, vertex } = {}) {
  return page.evaluate(
    async ({ kind, steps, wrapped, vertex }) => {
      const gl = web.context(kind);
      if (wrapped) await web.filterShaders(gl);
      return steps.flatMap((step) =>
        step.includes("main") ? [web.draw(gl, step, { vertex })] : (gl.getExtension(step), []),
      );
    },
    { kind, steps, wrapped, vertex },
  );
}

const isGreen = (pixels) => pixels.some((value, i) => i % 4 === 1 && value);

test("macros are the context's own, by the extensions that the application enables", async () => {
  const lod = choosing("#ifdef GL_EXT_shader_texture_lod");
  const derivatives = choosing("#if defined(GL_OES_standard_derivatives)");
  const flat = choosing("#ifdef GL_OES_standard_derivatives", { pattern: "1.0" });
  const foreign = choosing("#if defined(GL_SPIRV) || defined(GL_EXT_frag_depth)", { version: 300 });
  for (const [kind, steps, greens] of [
    ["webgl", [lod, "EXT_shader_texture_lod", lod], [false, true]],
    [
      "webgl",
      [derivatives, derivatives, flat, "OES_standard_derivatives", derivatives, flat],
      [false, false, false, true, true],
    ],
    ["webgl2", [foreign, derivatives], [false, false]],
  ]) {
    const pictures = await drawAll(kind, steps);
    assert.deepEqual((await drawAll(kind, steps, { wrapped: false })).map(isGreen), greens);
    assert.deepEqual(pictures.map(isGreen), greens);
    assert.deepEqual(
      pictures.map(hasGreys),
      steps.filter((step) => step.includes("main")).map((step) => step !== flat),
    );
  }
});

test("a macro may make `in` a varying, and the stages may share a lowp uniform", async () => {
  const vertex = `attribute vec2 corner; varying vec2 uv; uniform lowp float layer;
    void main() { uv = corner; gl_Position = vec4(corner * 2.0 - 1.0, layer, 1.0); }`;
  const body = `uniform lowp float layer; in vec2 uv;
    void main() { o = vec4(vec3(${STRIPE}) + layer, 1.0); }`;
  const essl1 = `#ifdef GL_ES\n#define in varying\n#define o gl_FragColor\n#endif
    precision mediump float; ${body}`;
  const essl3 = `#version 300 es\nprecision highp float; out vec4 o; ${body}`;
  const pictures = [
    ...(await drawAll("webgl", [essl1], { vertex })),
    ...(await drawAll("webgl2", [essl1, essl3], { vertex })),
  ];
  assert.deepEqual(pictures.map(hasGreys), [true, true, true]);
});

test("under WebGL 2, a vertex shader of ESSL 1.00 serves filtered and plain programs alike", async () => {
  const linked = await page.evaluate(async (source) => {
    const gl = web.context("webgl2");
    const stop = await web.filterShaders(gl);
    const vertex = web.compile(
      gl,
      gl.VERTEX_SHADER,
      "varying vec2 uv; void main() { uv = vec2(0); }",
    );
    const link = (text) => {
      const program = gl.createProgram();
      gl.attachShader(program, vertex);
      gl.attachShader(program, web.compile(gl, gl.FRAGMENT_SHADER, text));
      gl.linkProgram(program);
      return gl.getProgramParameter(program, gl.LINK_STATUS);
    };
    const before = [link(source), link("void main() {}"), link(source)];
    stop();
    return [...before, link(source)];
  }, STRIPES);
  assert.deepEqual(linked, [true, true, true, true]);
});

test("what draws plain is not reported as filtered", async () => {
  const seen = await page.evaluate(async (source) => {
    const [gl, events] = [web.context("webgl"), []];
    gl.getExtension = () => null;
    await web.filterShaders(gl, { onShader: ({ code, problem }) => events.push([code, problem]) });
    return { pixels: web.draw(gl, source), events };
  }, STRIPES);
  assert.deepEqual(seen.events, [[null, "the context lacks GL_OES_standard_derivatives"]]);
  assert.deepEqual([hasGreys(seen.pixels), page.warnings.splice(0).length], [false, 1]);
});

test("select chooses shaders and their flags, and onShader gives the reason and the cost", async () => {
  const { events, pictures, compiles } = await page.evaluate(async (source) => {
    const [gl, events, real] = [web.context("webgl"), [], await web.createCompiler()];
    let compiles = 0;
    await web.filterShaders(gl, {
      compiler: { compile: (...words) => (compiles++, real.compile(...words)) },
      select: (text) =>
        text.endsWith("dear")
          ? ["-fbandlimit=sample", "-fbandlimit-samples=32"]
          : text.endsWith("yes"),
      onShader: ({ reason, cost }) => events.push({ reason, cost }),
    });
    const pictures = ["no", "yes", "dear"].map((word) => web.draw(gl, `${source}// ${word}`));
    return { events, pictures, compiles };
  }, STRIPES);
  const [no, yes, dear] = events;
  assert.deepEqual([pictures.map(hasGreys), compiles], [[false, true, true], 2]);
  assert.deepEqual(no, { reason: "select passed it over", cost: null });
  assert.match(yes.reason, /^filtered \w+/);
  assert.ok(
    1 < yes.cost.least && yes.cost.least <= yes.cost.most && yes.cost.most < dear.cost.most,
  );
});

test("a shader that only blends its inputs is dismissed without a compile", async () => {
  const colours = {
    "mix(texture2D(map, uv), vec4(uv.x), uv.y * dot(uv, uv))": 0,
    "vec4(uv.x /* fract(uv.x) */)": 0,
    "twice(vec4(uv.x))": 0,
    "twice(vec4(floor(uv.x)))": 1,
    "vec4(uv.x < uv.y)": 1,
    "vec4(int(uv.x * 9.0))": 1,
    "vec4(bvec4(uv, uv))": 1,
    "vec4(WRAP(uv.x))": 1,
  };
  const counts = await page.evaluate(async (colours) => {
    const gl = web.context("webgl");
    let count = 0;
    const compile = () => (count++, { ok: true, code: "", log: "" });
    await web.filterShaders(gl, { compiler: { compile } });
    return colours.map((colour) => {
      count = 0;
      web.compile(
        gl,
        gl.FRAGMENT_SHADER,
        `#define WRAP fract
        precision highp float; varying vec2 uv; uniform sampler2D map;
        vec4 twice(in vec4 c) { return 2.0 * c; }
        void main() { gl_FragColor = ${colour}; }`,
      );
      return count;
    });
  }, Object.keys(colours));
  assert.deepEqual(counts, Object.values(colours));
});

/** Loads the page anew, and draws a shader that is filtered and one that is not. */
async function compilesOfLoad({ version = "a", ...options } = {}) {
  await page.reload();
  const { compiles, pixels } = await page.evaluate(
    async ({ source, version, options }) => {
      const [gl, real] = [web.context("webgl2"), await web.createCompiler()];
      let compiles = 0;
      const compile = (...words) => (compiles++, real.compile(...words));
      await web.filterShaders(gl, { compiler: { compile, describe: () => version }, ...options });
      web.draw(gl, "void main() { gl_FragColor = vec4(sqrt(0.5)); }");
      return { pixels: web.draw(gl, source), compiles };
    },
    { source: STRIPES, version, options },
  );
  assert.ok(hasGreys(pixels));
  await rewriteStore("entry");
  return compiles;
}

/** This also waits for the wrapper's own writes. */
function rewriteStore(expression) {
  return page.evaluate(async (expression) => {
    const change = new Function("entry", `return ${expression}`);
    const opening = indexedDB.open("bandlimit-1");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction("shaders", "readwrite");
    transaction.objectStore("shaders").openCursor().onsuccess = ({ target: { result } }) => {
      result?.update(change(result.value));
      result?.continue();
    };
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, expression);
}

test("results last across page loads, by flags and version, and damage is ignored", async () => {
  assert.deepEqual([await compilesOfLoad(), await compilesOfLoad()], [3, 0]);
  assert.equal(await compilesOfLoad({ flags: ["-fbandlimit-quality=fast"] }), 2);
  assert.equal(await compilesOfLoad({ version: "b" }), 3);
  assert.equal(await compilesOfLoad({ cache: false }), 3);
  for (const damage of ["{ ...entry, json: entry.json.replace('1.0', '0.0') + ' ' }", "null"]) {
    await rewriteStore(damage);
    assert.deepEqual([await compilesOfLoad(), await compilesOfLoad()], [3, 0]);
  }
});

for (const kind of ["webgl", "webgl2"])
  test(`in a worker, ${kind} draws plain until it is done, or waits if it polls`, async () => {
    const seen = await page.evaluate(
      async ({ kind, source }) => {
        const [gl, reasons] = [web.context(kind), []];
        const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
        const compiler = { compile: () => reasons.push("compiled on the page's thread") };
        await web.filterShaders(gl, {
          compiler,
          worker: true,
          onShader: ({ reason }) => reasons.push(reason),
        });
        const early = web.draw(gl, source);
        const program = web.link(gl, `${source} `);
        const COMPLETION_STATUS_KHR = 0x91b1;
        gl.getExtension("KHR_parallel_shader_compile");
        while (gl.getProgramParameter(program, COMPLETION_STATUS_KHR) === false) await pause();
        gl.getError();
        return { pictures: [early, web.drawProgram(gl, program), web.draw(gl, source)], reasons };
      },
      { kind, source: STRIPES },
    );
    assert.deepEqual(seen.pictures.map(hasGreys), [false, true, true]);
    assert.match(seen.reasons.join("\n"), /^it was used before.*\nfiltered.*\nfiltered.*$/);
    page.warnings = page.warnings.filter((text) => !text.includes("invalid parameter name"));
  });

test("a compile that passes the time limit is given up, and the next one works", async () => {
  const results = await page.evaluate(async (source) => {
    const compiler = await web.createWorkerCompiler({ timeLimit: 100_000 });
    // No shader is slow on every machine, so the first compile's clock runs fast instead.
    const { setTimeout } = window;
    window.setTimeout = (expire, delay) => {
      window.setTimeout = setTimeout;
      return setTimeout(expire, delay / 100_000);
    };
    const flags = ["-O", "--emit=essl"];
    const all = await Promise.all([1, 2].map(() => compiler.compile(source, { flags })));
    return all.map(({ log, filtered }) => filtered ?? log);
  }, STRIPES);
  assert.match(results[0], /passed the time limit of 100000 ms/);
  assert.equal(results[1], true);
});

test("under the wrapper, a shader that passes the time limit draws plain, and the console says why", async () => {
  const { pixels, problem } = await page.evaluate(async (source) => {
    const gl = web.context("webgl");
    let onShader;
    const told = new Promise((resolve) => (onShader = resolve));
    await web.filterShaders(gl, { worker: true, timeLimit: 0, cache: false, onShader });
    const program = web.link(gl, `${source}// slow`);
    const { problem } = await told;
    return { pixels: web.drawProgram(gl, program), problem };
  }, STRIPES);
  assert.match(problem, /passed the time limit of 0 ms/);
  assert.ok(Array.isArray(pixels) && !hasGreys(pixels));
  assert.match(page.warnings.splice(0).join(), /time limit/);
});
