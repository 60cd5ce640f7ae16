/** A fragment shader on a scene, with its uniforms fed by their names or by the user. */
import type { Reflection, Success } from "bandlimit";
import type { Values } from "../document";
import type { Role } from "./roles";
import { followsScene, vertexShader, type Setting } from "./scene";
import type { Offset } from "./supersample";
import { NOISE_SIZE, type Images, type Textures } from "./textures";
import { Uniforms, type Uniform } from "./uniforms";

/** What one picture is drawn with. */
export interface Moment {
  width: number;
  height: number;
  time: number;
  /** Shadertoy's iMouse. */
  mouse: number[];
  values: Values;
  images: Images;
}

const FRAME_RATE = 60;
const SAMPLE_RATE = 44100;
const TIMED: (Role | undefined)[] = ["time", "frame", "date"];
/** The date runs with the picture's time, so that it stops when that does. */
const LOADED = Date.now();
/** The camera turns more slowly than the benchmark's, which is too fast to watch, from its angle. */
const CAMERA = { start: 0.4, speed: 0.04 };
export const BENCHMARK_TIME = CAMERA.start;

/** Throws the browser's message. */
export function link(gl: WebGL2RenderingContext, vertex: string, fragment: string): WebGLProgram {
  const program = gl.createProgram();
  let log = "";
  for (const [type, text] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) throw new Error("the WebGL context is lost");
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    log += gl.getShaderInfoLog(shader) ?? "";
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  log ||= gl.getProgramInfoLog(program) ?? "";
  gl.deleteProgram(program);
  throw new Error(log.replaceAll("\0", "").trim());
}

export function interfaceOf({ reflection }: Success) {
  const { inputs = [], outputs = [] } = reflection ?? ({} as Partial<Reflection>);
  const output = outputs.find(({ location }) => !location);
  if (!output) throw new Error("it writes no colour");
  return { inputs, output };
}

/** Shadertoy's iDate, in which January is 0. */
function dateAt(time: number): number[] {
  const date = new Date(LOADED + 1000 * time);
  const seconds = (date.getTime() - new Date(date).setHours(0, 0, 0, 0)) / 1000;
  return [date.getFullYear(), date.getMonth(), date.getDate(), seconds];
}

function valueOf({ name, role }: Uniform, moment: Moment): number[] {
  const { width, height, time, mouse, values, images } = moment;
  if (!role) return (Object.hasOwn(values, name) && values[name]) || [];
  const image = images.get(name.replace(/Resolution\[(\d+)\]/, "$1"));
  const fed: Record<Role, number[]> = {
    resolution: [width, height, 1],
    time: [time],
    timeStep: [1 / FRAME_RATE],
    frame: [Math.floor(time * FRAME_RATE)],
    frameRate: [FRAME_RATE],
    mouse,
    date: dateAt(time),
    sampleRate: [SAMPLE_RATE],
    channelResolution: [image?.width ?? NOISE_SIZE, image?.height ?? NOISE_SIZE, 1],
  };
  return fed[role];
}

export class Program {
  /** The shader's own, without the scene's. */
  readonly uniforms: Uniform[];
  readonly discards: boolean;
  readonly readsScene: boolean;
  readonly readsMouse: boolean;
  /** Whether the picture changes with time. */
  readonly moves: boolean;
  readonly #gl: WebGL2RenderingContext;
  readonly #textures: Textures;
  readonly #topDown: boolean;
  readonly #program: WebGLProgram;
  readonly #all: Uniforms;

  /** `code` is that of `result`, or a rewriting of it. */
  constructor(textures: Textures, setting: Setting, result: Success, code = result.code) {
    const { gl } = textures;
    const { inputs } = interfaceOf(result);
    const flat = Array.from(
      code.matchAll(/^flat in .*?(\w+)(\[\d+\])?;/gm),
      ([, name = ""]) => name,
    );
    const isRead = (name: string) => code.split(new RegExp(`\\b${name}\\b`)).length > 2;
    this.#gl = gl;
    this.#textures = textures;
    this.#topDown = setting.topDown;
    this.#program = link(gl, vertexShader(setting, inputs, flat), code);
    this.#all = new Uniforms(gl, this.#program);
    this.uniforms = this.#all.list.filter(({ name }) => !name.startsWith("bl_"));
    this.discards = /\bdiscard;/.test(code);
    this.readsScene = inputs.some(({ name }) => followsScene(name) && isRead(name));
    this.readsMouse = this.uniforms.some(({ role }) => role === "mouse");
    this.moves =
      this.uniforms.some(({ role }) => TIMED.includes(role)) ||
      (this.readsScene && setting.scene === "floor");
  }

  use(moment: Moment): void {
    this.#gl.useProgram(this.#program);
    this.#setOurs("bl_size", [moment.width, moment.height]);
    this.#setOurs("bl_time", [CAMERA.start + CAMERA.speed * (moment.time - CAMERA.start)]);
    let unit = 0;
    for (const uniform of this.uniforms) {
      const [value, length] = [valueOf(uniform, moment), uniform.columns * uniform.rows];
      if (!length) this.#textures.bind(++unit, uniform, moment.images, this.#topDown);
      uniform.set(length ? Array.from({ length }, (_, i) => value[i] ?? 0) : [unit]);
    }
    this.#all.upload();
  }

  /** After `use`. */
  draw(jitter: Offset = [0, 0]): void {
    this.#setOurs("bl_jitter", jitter);
    this.#gl.drawArrays(this.#gl.TRIANGLE_STRIP, 0, 4);
  }

  destroy(): void {
    this.#all.destroy();
    this.#gl.deleteProgram(this.#program);
  }

  #setOurs(name: string, value: number[]): void {
    this.#all.list.find((uniform) => uniform.name === name)?.set(value);
  }
}
