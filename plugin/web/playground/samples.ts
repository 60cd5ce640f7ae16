/** The playground's own samples, and the project's benchmark. */
import benchmark from "../../../samples/bench/cases.json";
import surface from "../../../samples/bench/surface.glsl?raw";
import { DEFAULTS, type Scene, type ShaderDocument } from "./document";
import dots from "./samples/dots.frag?raw";
import rings from "./samples/rings.frag?raw";
import sunset from "./samples/sunset.frag?raw";

const BENCH = "../../../samples/bench/";
const files = import.meta.glob<string>("../../../samples/bench/{paper,everyday}/*.frag", {
  query: "?raw",
  import: "default",
  eager: true,
});

export interface Sample {
  shader: ShaderDocument;
  /** Where its own code starts. */
  firstLine: number;
}

/** About what the floor shows near the camera. */
const FLOOR_SPAN = 200;

function sample(name: string, source: string, scene: Scene, firstLine = 1): Sample {
  const span = scene === "floor" ? FLOOR_SPAN : DEFAULTS.span;
  return { shader: { ...DEFAULTS, name, source, scene, span, quality: "balanced" }, firstLine };
}

export const FIRST_SAMPLE = sample("Sunset (Shadertoy)", sunset, "flat");

export const SAMPLES = [
  FIRST_SAMPLE,
  sample("Rings (WebGL 1)", rings, "flat"),
  sample("Dots (WebGL 2)", dots, "floor"),
];

/** Each is made whole, with its flags and its include written out, so that a link can hold it. */
export const BENCHMARK = benchmark.cases.map(({ shader, name, flags = [] }) => {
  const text = files[BENCH + shader];
  if (text === undefined) throw new Error(`The benchmark's ${shader} is not in the page`);
  const macros = flags.map((flag) => `#define ${flag.slice("-D".length)}\n`).join("");
  const [head = "", own = ""] = text.split('#include "../surface.glsl"\n');
  const shared = head + macros + surface;
  return sample(
    name ?? shader.replace(/.*\/|\.frag$/g, ""),
    shared + own,
    "floor",
    shared.split("\n").length,
  );
});
