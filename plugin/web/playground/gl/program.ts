/** A fragment shader on a scene, with its uniforms fed by their names. */
import type { Reflection, Success } from "bandlimit";
import { roleOf, type Role } from "./roles";
import { vertexShader, type Setting } from "./scene";
import type { Offset } from "./supersample";

/** What one picture is drawn with. */
export interface Moment {
  width: number;
  height: number;
  time: number;
  /** Shadertoy's iMouse. */
  mouse: number[];
}

const NOISE_SIZE = 256;
const FRAME_RATE = 60;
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

/** Gives every 2D sampler noise, on unit 1, and every uniform block zeros. */
export function bindResources(gl: WebGL2RenderingContext): void {
  let state = 1;
  const noise = Uint8Array.from({ length: 4 * NOISE_SIZE ** 2 }, () => {
    state = Math.imul(state, 747796405) + 2891336453;
    return state >>> 24;
  });
  gl.activeTexture(gl.TEXTURE1);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.RGBA,
    NOISE_SIZE,
    NOISE_SIZE,
    0,
    gl.RGBA,
    gl.UNSIGNED_BYTE,
    noise,
  );
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.activeTexture(gl.TEXTURE0);
  gl.bindBufferBase(gl.UNIFORM_BUFFER, 0, gl.createBuffer());
  const size = gl.getParameter(gl.MAX_UNIFORM_BLOCK_SIZE) as number;
  gl.bufferData(gl.UNIFORM_BUFFER, Math.min(size, 1 << 16), gl.STATIC_DRAW);
}

export function interfaceOf({ reflection }: Success) {
  const { inputs = [], outputs = [] } = reflection ?? ({} as Partial<Reflection>);
  const output = outputs.find(({ location }) => !location);
  if (!output) throw new Error("it writes no colour");
  return { inputs, output };
}

function valueOf(role: Role | undefined, { width, height, time, mouse }: Moment) {
  const values: Partial<Record<Role, number[]>> = {
    resolution: [width, height, 1],
    time: [time],
    timeStep: [1 / FRAME_RATE],
    frame: [Math.floor(time * FRAME_RATE)],
    frameRate: [FRAME_RATE],
    mouse,
    channelResolution: [NOISE_SIZE, NOISE_SIZE, 1],
  };
  return role && values[role];
}

export class Program {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #uniforms: { info: WebGLActiveInfo; role: Role | undefined }[] = [];
  readonly #places = new Map<string, WebGLUniformLocation | null>();

  /** `code` is that of `result`, or a rewriting of it. */
  constructor(gl: WebGL2RenderingContext, setting: Setting, result: Success, code = result.code) {
    const { inputs } = interfaceOf(result);
    const flat = Array.from(
      code.matchAll(/^flat in .*?(\w+)(\[\d+\])?;/gm),
      ([, name = ""]) => name,
    );
    this.#gl = gl;
    this.#program = link(gl, vertexShader(setting, inputs, flat), code);
    const count = gl.getProgramParameter(this.#program, gl.ACTIVE_UNIFORMS) as number;
    for (let i = 0; i < count; i++) {
      const info = gl.getActiveUniform(this.#program, i);
      if (!info) continue;
      this.#places.set(info.name, gl.getUniformLocation(this.#program, info.name));
      if (!info.name.startsWith("bl_")) this.#uniforms.push({ info, role: roleOf(info.name) });
    }
  }

  /** The uniforms that the playground has no value for. */
  unfed(moment: Moment): string[] {
    return this.#uniforms
      .filter(({ info, role }) => info.type !== this.#gl.SAMPLER_2D && !valueOf(role, moment))
      .map(({ info }) => info.name);
  }

  use(moment: Moment): void {
    const gl = this.#gl;
    gl.useProgram(this.#program);
    gl.uniform2f(this.#place("bl_size"), moment.width, moment.height);
    gl.uniform1f(
      this.#place("bl_time"),
      CAMERA.start + CAMERA.speed * (moment.time - CAMERA.start),
    );
    for (const { info, role } of this.#uniforms) this.#set(info, valueOf(role, moment) ?? []);
  }

  /** After `use`. */
  draw(jitter: Offset = [0, 0]): void {
    this.#gl.uniform2fv(this.#place("bl_jitter"), jitter);
    this.#gl.drawArrays(this.#gl.TRIANGLE_STRIP, 0, 4);
  }

  destroy(): void {
    this.#gl.deleteProgram(this.#program);
  }

  #place(name: string): WebGLUniformLocation | null {
    return this.#places.get(name) ?? null;
  }

  #set({ name, type, size }: WebGLActiveInfo, [x = 0, y = 0, z = 0, w = 0]: number[]): void {
    const gl = this.#gl;
    const place = this.#place(name);
    const each = (...value: number[]) => Array.from({ length: size }, () => value).flat();
    if (type === gl.FLOAT) gl.uniform1fv(place, each(x));
    else if (type === gl.FLOAT_VEC2) gl.uniform2fv(place, each(x, y));
    else if (type === gl.FLOAT_VEC3) gl.uniform3fv(place, each(x, y, z));
    else if (type === gl.FLOAT_VEC4) gl.uniform4fv(place, each(x, y, z, w));
    else if (type === gl.INT) gl.uniform1iv(place, each(x));
    else if (type === gl.INT_VEC2) gl.uniform2iv(place, each(x, y));
    else if (type === gl.SAMPLER_2D) gl.uniform1iv(place, each(1));
    // Samplers of two kinds may not share a unit, even an empty one.
    else if (type === gl.SAMPLER_CUBE) gl.uniform1iv(place, each(2));
    else if (type === gl.SAMPLER_3D) gl.uniform1iv(place, each(3));
  }
}
