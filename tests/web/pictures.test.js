// What WebGL 1 and 2 draw from filtered code, against Mesa's OpenGL ES.
/* global web */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createCompiler } from "bandlimit";
import { PNG } from "pngjs";
import { launch, open, serve } from "./browser.js";
import { hasGreys, rmsDifference } from "./pages/pixels.js";
import { CASES, compileCase, folderWith, native, run, shader } from "./support.js";

const [WIDTH, HEIGHT, TIME] = [240, 160, 0.4];
/** As for `bandlimit compare --apis`, with the rounding of two pictures to 8 bits on top. */
const TOLERANCE = 0.003;
const VERSIONS = { 100: "webgl", 300: "webgl2" };

const compiler = await createCompiler();
const page = await open(await launch(), `${await serve(".")}pages/`);

function inBrowser(version, code, { derivatives = true, onPlane = true } = {}) {
  const uniforms = {
    view: [WIDTH, HEIGHT, TIME],
    "frame.resolution": [WIDTH, HEIGHT],
    "frame.time": [TIME],
  };
  return page
    .evaluate(
      ({ kind, size, derivatives, code, options }) => {
        const gl = web.context(kind, ...size);
        if (derivatives) gl.getExtension("OES_standard_derivatives");
        const pixels = web.draw(gl, code, options);
        gl.getExtension("WEBGL_lose_context").loseContext();
        return JSON.stringify(pixels);
      },
      {
        kind: VERSIONS[version],
        size: [WIDTH, HEIGHT],
        derivatives,
        code,
        options: onPlane ? { vertex: shader("plane.vert"), uniforms } : {},
      },
    )
    .then(JSON.parse);
}

/**
 * The language lets a driver take a derivative for each pixel, as llvmpipe does, or one for the 2×2
 * quad, as SwiftShader does. This makes Mesa take the quad's. The browser gets the code as it is.
 */
function withQuadDerivatives(code) {
  const macros = `
#define quad_dFdx(v) (dFdx(v) - mod(floor(gl_FragCoord.y), 2.0) * dFdy(dFdx(v)))
#define quad_dFdy(v) (dFdy(v) - mod(floor(gl_FragCoord.x), 2.0) * dFdx(dFdy(v)))
#define quad_fwidth(v) (abs(quad_dFdx(v)) + abs(quad_dFdy(v)))
`;
  return code.replace(/\b(dFdx|dFdy|fwidth)\(/g, "quad_$&").replace("\n", macros);
}

function inMesa({ path, flags }, code) {
  const cwd = folderWith({ code: withQuadDerivatives(code) });
  const words = `compare --apis --targets essl --code essl=code --pictures . --tolerance 1
    --size ${WIDTH}x${HEIGHT} --time ${TIME} -fbandlimit=off`.split(/\s+/);
  run(native("bandlimit"), [...words, path, ...flags], { cwd });
  return PNG.sync.read(readFileSync(`${cwd}/essl-common.png`)).data;
}

for (const version of Object.keys(VERSIONS))
  for (const each of CASES)
    test(`${each.name} in ${VERSIONS[version]}`, async (t) => {
      const flags = ["-O", "--emit=essl", `--emit-version=${version}`];
      const plain = compileCase(compiler, each, ...flags, "-fbandlimit=off");
      if (version === "100" && !plain.ok) return t.skip("ESSL 1.00 cannot express it plain");
      const result = compileCase(compiler, each, ...flags);
      assert.equal(result.log, "");
      const difference = async (code) => {
        const pixels = await inBrowser(version, code);
        assert.ok(Array.isArray(pixels), pixels);
        return rmsDifference(pixels, inMesa(each, code));
      };
      const ours = await difference(result.code);
      // A hash built on sin differs between drivers, with or without the filter.
      const allowed = ours > TOLERANCE ? await difference(plain.code) : TOLERANCE;
      t.diagnostic(`differs by ${ours.toFixed(4)}, of ${allowed.toFixed(4)} allowed`);
      assert.ok(ours <= allowed);
    });

test("WebGL 1 takes a filtered loop", async () => {
  const { code } = compiler.compile(shader("webgl1_loop.frag"), { flags: ["--emit=essl"] });
  const draw = (text) => inBrowser(100, text, { onPlane: false });
  const difference = rmsDifference(await draw(code), await draw(shader("webgl1_loop.frag")));
  assert.ok(difference > 0.005 && difference < 0.1, String(difference));
});

test("WebGL 1 draws with or without OES_standard_derivatives", async () => {
  const source = shader("webgl1_extension.frag");
  const { code } = compiler.compile(source, { flags: ["--emit=essl"] });
  const draw = (text, derivatives) => inBrowser(100, text, { derivatives, onPlane: false });
  assert.ok(hasGreys(await draw(code, true)));
  assert.deepEqual(await draw(code, false), await draw(source, false));
});
