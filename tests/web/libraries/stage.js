// What the scenes of every library share. A scene is a function that draws in a view.
// It may add `picked` to the view: what picking found.
import { filterShaders } from "bandlimit/webgl";
import { rmsDifference } from "../pages/pixels.js";

const [WIDTH, HEIGHT] = [128, 96];
/** The reference is drawn this many times larger each way. */
const FINER = 5;
const SIGMA = 0.5;

/** A GLSL expression for checks of a vec2. */
export const checks = (p) => `vec3(0.1 + 0.8 * mod(floor(${p}.x) + floor(${p}.y), 2.0))`;

export function script(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

export function lettering() {
  const canvas = Object.assign(document.createElement("canvas"), { width: 128, height: 128 });
  const pen = canvas.getContext("2d");
  Object.assign(pen, { font: "40px sans-serif", fillStyle: "#48c" }).fillRect(0, 0, 128, 128);
  Object.assign(pen, { fillStyle: "white" }).fillText("Text", 16, 76);
  return canvas;
}

export async function picture(scene, scale, options) {
  const [width, height] = [scale * WIDTH, scale * HEIGHT];
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const attributes = { antialias: false, stencil: true, preserveDrawingBuffer: true };
  const view = { canvas, width, height, scale, attributes };
  /** Takes the context that the library made, or makes one for it. */
  view.wrap = async (gl = canvas.getContext("webgl2", attributes)) => {
    if (options) await filterShaders(gl, options);
    return (view.gl = gl);
  };
  await scene(view);
  const { gl, picked } = view;
  const pixels = new Uint8Array(4 * width * height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return { pixels, picked };
}

function shrunk(fine) {
  const clamp = (at, size) => Math.max(0, Math.min(at, FINER * size - 1));
  const taps = Array.from({ length: 3 * FINER }, (_, i) => i - FINER);
  const weights = taps.map((tap) => Math.exp(-0.5 * (((tap + 0.5) / FINER - 0.5) / SIGMA) ** 2));
  const total = weights.reduce((sum, weight) => sum + weight) ** 2;
  return Float32Array.from({ length: 4 * WIDTH * HEIGHT }, (_, at) => {
    const [x, y] = [(at >> 2) % WIDTH, Math.floor((at >> 2) / WIDTH)];
    let sum = 0;
    for (let j = 0; j < taps.length; j++) {
      const row = clamp(FINER * y + taps[j], HEIGHT) * FINER * WIDTH;
      for (let i = 0; i < taps.length; i++)
        sum +=
          weights[i] * weights[j] * fine[4 * (row + clamp(FINER * x + taps[i], WIDTH)) + (at & 3)];
    }
    return sum / total;
  });
}

export async function measure(scene) {
  const events = [];
  const plain = await picture(scene, 1);
  const wrapped = await picture(scene, 1, {
    cache: false,
    onShader: (event) => events.push(event),
  });
  const isChanged = events.some(({ code }) => code);
  const truth = isChanged ? shrunk((await picture(scene, FINER)).pixels) : plain.pixels;
  return {
    errors: [plain, wrapped].map(({ pixels }) => rmsDifference(pixels, truth)),
    pictures: [plain.pixels, wrapped.pixels, truth].map((pixels) => Array.from(pixels)),
    picked: [plain.picked, wrapped.picked],
    shaders: events.map(({ source, code, problem }) => ({ source, isFiltered: !!code, problem })),
  };
}
