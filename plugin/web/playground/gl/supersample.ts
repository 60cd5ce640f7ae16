/**
 * The two yardsticks, made by rewriting the plain shader's ESSL. They share nothing with the filter.
 * Each renames `main` and calls it from a new one, with gl_FragCoord moved.
 */
import type { ReflectedValue } from "bandlimit";

export type Offset = [x: number, y: number];

export const SIGMA = 0.5;

/** The point below which a unit Gaussian has probability p (Tukey's lambda, within 0.03). */
function quantile(p: number): number {
  return 4.91 * (p ** 0.14 - (1 - p) ** 0.14);
}

/** The workbench's lattices, which are symmetric about the pixel's centre. */
const LATTICES = {
  1: [1, 0, 1],
  2: [1, 0, 2],
  4: [2, 1, 5],
  8: [5, 2, 8],
  16: [7, 3, 16],
} as const;
export type LoopSize = keyof typeof LATTICES;

/** `spread` takes a share from 0 to 1 to an offset in pixels. */
export function lattice(count: LoopSize, spread: (share: number) => number): Offset[] {
  const [step, start, modulus] = LATTICES[count];
  const place = (index: number) => spread((index + 0.5) / count);
  return Array.from({ length: count }, (_, i) => [place(i), place((step * i + start) % modulus)]);
}

/** Any first few of these are evenly spread over the Gaussian: the R2 sequence. */
export function referenceOffset(index: number): Offset {
  const place = (step: number) => SIGMA * quantile((0.5 + step * index) % 1);
  return [place(0.7548776662466927), place(0.5698402909980532)];
}

function withNewMain(code: string, globals: string, body: string[]): string {
  const old = code.replace(/\bgl_FragCoord\b/g, "bl_coord").replace(/\bmain(?=\s*\()/, "bl_main");
  return [
    old.replace(/^precision\b/m, "highp vec4 bl_coord;\n$&"),
    globals,
    "void main() {",
    ...body,
    "}",
  ].join("\n");
}

/** One sample of the reference. The vertex shader moves the other inputs. */
export function jittered(code: string, output: ReflectedValue): string {
  const colour = output.name + (output.array ? "[0]" : "");
  return withNewMain(code, "uniform highp vec2 bl_jitter;", [
    "bl_coord = gl_FragCoord + vec4(bl_jitter, 0.0, 0.0);",
    "bl_main();",
    `${colour} = clamp(${colour}, 0.0, 1.0);`,
  ]);
}

/** Supersampling as a programmer would write it: unrolled, with inputs moved along derivatives. */
export function looped(
  code: string,
  inputs: ReflectedValue[],
  output: ReflectedValue,
  count: LoopSize,
): string {
  const body = ["vec4 bl_sum = vec4(0.0);"];
  for (const { name, type } of inputs) {
    code = code
      .replace(new RegExp(`\\b${name}\\b`, "g"), `bl_${name}`)
      .replace(new RegExp(`^in .* bl_${name};`, "m"), `in ${type} ${name}; ${type} bl_${name};`);
    body.push(`${type} bl_dx_${name} = dFdx(${name}), bl_dy_${name} = dFdy(${name});`);
  }
  for (const offset of lattice(count, (share) => SIGMA * quantile(share))) {
    const [x = "", y = ""] = offset.map((part) => part.toFixed(6));
    body.push(
      `bl_coord = gl_FragCoord + vec4(${x}, ${y}, 0.0, 0.0);`,
      ...inputs.map(({ name: v }) => `bl_${v} = ${v} + ${x} * bl_dx_${v} + ${y} * bl_dy_${v};`),
      "bl_main();",
      `bl_sum += clamp(${output.name}, 0.0, 1.0);`,
    );
  }
  return withNewMain(code, "", [...body, `${output.name} = bl_sum / ${count.toFixed(1)};`]);
}
