/** Draws a build three ways, and puts parts of those pictures on the canvas. */
import type { Build } from "../compiler";
import { Copier } from "./copier";
import { Picture, Reference, type Region } from "./picture";
import { interfaceOf, Program, type Moment } from "./program";
import type { Setting } from "./scene";
import { jittered } from "./supersample";
import { Textures } from "./textures";
import { Timer } from "./timer";

export const KINDS = ["plain", "filtered", "reference"] as const;
export type Kind = (typeof KINDS)[number];
export type Programs = Record<Kind, Program>;

/** The reference's samples each frame: for a small region, and for the whole picture. */
const BATCH = { region: 64, whole: 16 };
const TIMING_INTERVAL_MS = 500;

/** Throws the browser's message. */
export function linkPrograms(textures: Textures, build: Build, setting: Setting): Programs {
  const made: Program[] = [];
  const make = (...from: [Build["plain"], string?]) => {
    const program = new Program(textures, setting, ...from);
    made.push(program);
    return program;
  };
  try {
    return {
      plain: make(build.plain),
      filtered: make(build.filtered),
      reference: make(build.plain, jittered(build.plain.code, interfaceOf(build.plain).output)),
    };
  } catch (error) {
    for (const program of made) program.destroy();
    throw error;
  }
}

const imageNumbers = new WeakMap<object, number>();
let imageCount = 0;

/** Differs between two moments if the program may draw them differently. */
function keyOf(moment: Moment, { moves, readsMouse }: Program): string {
  const images = [...moment.images.values()].map((image) => {
    if (!imageNumbers.has(image)) imageNumbers.set(image, imageCount++);
    return imageNumbers.get(image);
  });
  const { time, mouse } = moment;
  return JSON.stringify({ ...moment, images, time: moves && time, mouse: readsMouse && mouse });
}

export class Renderer {
  readonly timer: Timer | null;
  /** The GPU's milliseconds for a frame, if there is a timer. */
  readonly times = { plain: NaN, filtered: NaN };
  readonly #gl: WebGL2RenderingContext;
  readonly #copier: Copier;
  readonly #textures: Textures;
  #shader: { programs: Programs; setting: Setting } | undefined;
  #pictures: { plain: Picture; filtered: Picture; reference: Reference } | undefined;
  /** What the pictures now hold, so that nothing is drawn twice. */
  #drawn = { size: "", moment: "", reference: "" };
  /** A shader's first frame is not timed, since the driver may compile it only then. */
  #nextTiming = Infinity;
  #owesTiming = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#copier = new Copier(gl);
    this.#textures = new Textures(gl);
    this.timer = Timer.of(gl);
  }

  get referenceSamples(): number {
    return this.#pictures?.reference.samples ?? 0;
  }

  /** If this throws, the shader before it stays. */
  load(build: Build, setting: Setting): Programs {
    const programs = linkPrograms(this.#textures, build, setting);
    for (const kind of KINDS) this.#shader?.programs[kind].destroy();
    this.#shader = { programs, setting };
    this.#drawn.moment = this.#drawn.reference = "";
    this.times.plain = this.times.filtered = NaN;
    this.#nextTiming = Infinity;
    this.#owesTiming = true;
    return programs;
  }

  /**
   * Brings the pictures up to date, the reference within a region of the canvas or all over.
   * Returns whether any changed.
   */
  draw(moment: Moment, region?: Region): boolean {
    if (!this.#shader) return false;
    const { programs, setting } = this.#shader;
    const pictures = this.#picturesOfSize(moment.width, moment.height);
    const key = keyOf(moment, programs.plain);
    // A reference that is finished all over serves any region.
    const isFinished = pictures.reference.samples === pictures.reference.limit;
    if (isFinished && this.#drawn.reference === key) region = undefined;
    const now = { moment: key, reference: key + String(region ?? "") };
    const isTimed = performance.now() >= this.#nextTiming;
    if (now.moment !== this.#drawn.moment || (isTimed && this.#owesTiming)) {
      for (const kind of ["plain", "filtered"] as const) {
        const draw = () => {
          pictures[kind].draw(programs[kind], moment);
        };
        if (isTimed && this.timer) void this.timer.time(draw).then((ms) => (this.times[kind] = ms));
        else draw();
      }
      if (isTimed) this.#owesTiming = false;
      if (isTimed || this.#nextTiming === Infinity)
        this.#nextTiming = performance.now() + TIMING_INTERVAL_MS;
    }
    const { reference } = pictures;
    if (now.reference !== this.#drawn.reference) reference.samples = 0;
    Object.assign(this.#drawn, now);
    if (reference.samples === reference.limit) return false;
    if (region && setting.topDown)
      region = [region[0], moment.height - region[1] - region[3], region[2], region[3]];
    reference.add(programs.reference, moment, region ? BATCH.region : BATCH.whole, region);
    return true;
  }

  /** Copies a region of a picture to the canvas. */
  present(kind: Kind, region: Region): void {
    if (!this.#pictures || !this.#shader) return;
    const gl = this.#gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.scissor(...region);
    this.#copier.draw(this.#pictures[kind].texture, this.#shader.setting.topDown);
  }

  #picturesOfSize(width: number, height: number) {
    const size = String([width, height]);
    if (!this.#pictures || size !== this.#drawn.size) {
      for (const kind of KINDS) this.#pictures?.[kind].destroy();
      this.#drawn.size = size;
      this.#pictures = {
        plain: new Picture(this.#gl, width, height),
        filtered: new Picture(this.#gl, width, height),
        reference: new Reference(this.#gl, width, height, this.#copier),
      };
    }
    return this.#pictures;
  }
}
