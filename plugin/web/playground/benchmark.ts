/** Measures a shader's time and error on this GPU: plain, filtered, and supersampled in two ways. */
import { build } from "./compiler";
import type { ShaderDocument } from "./document";
import { Copier } from "./gl/copier";
import { Picture, Reference } from "./gl/picture";
import { BENCHMARK_TIME, interfaceOf, Program, type Moment } from "./gl/program";
import { linkPrograms } from "./gl/renderer";
import { resolved } from "./gl/resolve";
import { settingOf } from "./gl/scene";
import { looped } from "./gl/supersample";
import { Textures } from "./gl/textures";
import { Timer } from "./gl/timer";

export const LOOPS = [2, 4, 8, 16] as const;
const MOMENT: Moment = {
  width: 480,
  height: 320,
  time: BENCHMARK_TIME,
  mouse: [],
  values: {},
  images: new Map(),
};
const ROUNDS = 5;
/** Frames are timed in batches at least this long, since clocks are coarse. */
const BATCH_MS = 20;
const MAX_BATCH = 4096;
const REFERENCE_SAMPLES = 512;

export interface Point {
  milliseconds: number;
  error: number;
}

export interface Row {
  name: string;
  plain: Point;
  filtered: Point;
  loops: Point[];
  /** The error of a resolved frame of 1 sample a pixel, and then of each loop's count. */
  frames: number[];
}

const breathe = () => new Promise((resolve) => setTimeout(resolve));

function rmsDifference(a: Float32Array, b: Float32Array): number {
  const sum = a.reduce((total, v, i) => total + (i % 4 < 3 ? (v - (b[i] ?? 0)) ** 2 : 0), 0);
  return Math.sqrt(sum / (0.75 * a.length));
}

export class Benchmark {
  readonly #gl: WebGL2RenderingContext;
  readonly #textures: Textures;
  readonly #timer: Timer | null;
  readonly #picture: Picture;
  readonly #reference: Reference;
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal) {
    const gl = document.createElement("canvas").getContext("webgl2");
    if (!gl) throw new Error("this browser has no WebGL 2");
    this.#gl = gl;
    this.#textures = new Textures(gl);
    this.#timer = Timer.of(gl);
    this.#picture = new Picture(gl, MOMENT.width, MOMENT.height);
    this.#reference = new Reference(gl, MOMENT.width, MOMENT.height, new Copier(gl));
    this.#signal = signal;
  }

  /** The device and the method. */
  describe(): string {
    const names = this.#gl.getExtension("WEBGL_debug_renderer_info");
    return [
      String(this.#gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? this.#gl.RENDERER)),
      `${String(MOMENT.width)}×${String(MOMENT.height)}`,
      this.#timer ? "GPU timer queries" : "wall clock, with no timer queries",
      `reference of ${String(Math.min(REFERENCE_SAMPLES, this.#reference.limit))} samples`,
    ].join("; ");
  }

  async measure(shader: ShaderDocument): Promise<Row> {
    const built = await build(shader);
    if (!built.ok) throw new Error(built.log);
    const setting = settingOf(shader);
    const { inputs, output } = interfaceOf(built.plain);
    const { reference, ...ours } = linkPrograms(this.#textures, built, setting);
    const loops = LOOPS.map((count) => {
      const code = looped(built.plain.code, inputs, output, count);
      return new Program(this.#textures, setting, built.plain, code);
    });
    const truth = await this.#truth(reference);
    const frames = await this.#resolvedErrors(reference, truth);
    const entries = [];
    for (const program of [ours.plain, ours.filtered, ...loops]) {
      this.#picture.draw(program, MOMENT);
      const error = rmsDifference(this.#picture.read(), truth);
      entries.push({ program, error, batch: await this.#batchFor(program), milliseconds: NaN });
    }
    // In turn, so that a change of clock speed falls on all alike. The fastest round counts.
    for (let round = 0; round < ROUNDS; round++)
      for (const entry of entries) {
        const each = (await this.#time(entry.program, entry.batch)) / entry.batch;
        if (each < entry.milliseconds || isNaN(entry.milliseconds)) entry.milliseconds = each;
      }
    for (const program of [reference, ours.plain, ours.filtered, ...loops]) program.destroy();
    const [plain, filtered, ...rest] = entries as Point[] as [Point, Point, ...Point[]];
    return { name: shader.name, plain, filtered, loops: rest, frames };
  }

  destroy(): void {
    this.#gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  async #pause(): Promise<void> {
    await breathe();
    this.#signal.throwIfAborted();
    if (this.#gl.isContextLost()) throw new Error("the browser stopped the GPU's work");
  }

  async #truth(program: Program): Promise<Float32Array> {
    const reference = this.#reference;
    reference.samples = 0;
    while (reference.samples < Math.min(REFERENCE_SAMPLES, reference.limit)) {
      reference.add(program, MOMENT, 16);
      reference.read([0, 0, 1, 1]);
      await this.#pause();
    }
    return reference.read();
  }

  async #resolvedErrors(program: Program, truth: Float32Array): Promise<number[]> {
    const errors = [];
    for (const count of [1, ...LOOPS] as const) {
      const frame = resolved(count, MOMENT, (shift) => {
        this.#picture.draw(program, MOMENT, undefined, shift);
        return this.#picture.read();
      });
      errors.push(rmsDifference(frame, truth));
      await this.#pause();
    }
    return errors;
  }

  async #batchFor(program: Program): Promise<number> {
    let batch = 1;
    while (batch < MAX_BATCH && (await this.#time(program, batch)) < BATCH_MS) batch *= 2;
    return batch;
  }

  /** Frames are blended, or a tiled GPU would shade only the last. */
  async #time(program: Program, frames: number): Promise<number> {
    await this.#pause();
    const gl = this.#gl;
    const finish = () => this.#picture.read([0, 0, 1, 1]);
    const draw = () => {
      gl.enable(gl.BLEND);
      gl.blendFunc(gl.ONE, gl.ONE);
      for (let i = 0; i < frames; i++) gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
      gl.disable(gl.BLEND);
    };
    program.use(MOMENT);
    finish();
    if (this.#timer) return this.#timer.time(draw);
    const start = performance.now();
    draw();
    finish();
    return performance.now() - start;
  }
}
