/** Textures to draw into: an ordinary picture, and one that averages many. */
import type { Moment, Program } from "./program";
import { referenceOffset } from "./supersample";

export type Region = [x: number, y: number, width: number, height: number];

export class Picture {
  readonly texture: WebGLTexture;
  protected readonly gl: WebGL2RenderingContext;
  readonly #framebuffer: WebGLFramebuffer;
  readonly #whole: Region;

  constructor(
    gl: WebGL2RenderingContext,
    width: number,
    height: number,
    format: GLenum = gl.RGBA8,
  ) {
    this.gl = gl;
    this.#whole = [0, 0, width, height];
    this.texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, format, width, height);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    this.#framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
  }

  /** Later draws go to this region of it. */
  bind(region = this.#whole): void {
    const gl = this.gl;
    gl.bindTexture(gl.TEXTURE_2D, null);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#framebuffer);
    gl.viewport(...this.#whole);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(...region);
  }

  draw(program: Program, moment: Moment): void {
    this.bind();
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
    program.use(moment);
    program.draw();
  }

  /** RGBA from 0 to 1. This waits for all drawing to end. */
  read(region = this.#whole): Float32Array {
    const gl = this.gl;
    const length = 4 * region[2] * region[3];
    this.bind();
    const isFloat = gl.getParameter(gl.IMPLEMENTATION_COLOR_READ_TYPE) !== gl.UNSIGNED_BYTE;
    const values = isFloat ? new Float32Array(length) : new Uint8Array(length);
    gl.readPixels(...region, gl.RGBA, isFloat ? gl.FLOAT : gl.UNSIGNED_BYTE, values);
    return Float32Array.from(values, (value) => (isFloat ? value : value / 255));
  }

  destroy(): void {
    this.gl.deleteFramebuffer(this.#framebuffer);
    this.gl.deleteTexture(this.texture);
  }
}

/** The most exact format that can be blended into, and how many samples it can tell apart. */
function meanFormat(gl: WebGL2RenderingContext): [format: GLenum, samples: number] {
  const hasFloat = gl.getExtension("EXT_color_buffer_float");
  if (hasFloat && gl.getExtension("EXT_float_blend")) return [gl.RGBA32F, 1024];
  if (hasFloat ?? gl.getExtension("EXT_color_buffer_half_float")) return [gl.RGBA16F, 256];
  return [gl.RGBA8, 32];
}

/** The running mean of a shader over Gaussian shifts of the camera. */
export class Reference extends Picture {
  readonly limit: number;
  samples = 0;

  constructor(gl: WebGL2RenderingContext, width: number, height: number) {
    const [format, limit] = meanFormat(gl);
    super(gl, width, height, format);
    this.limit = limit;
  }

  add(program: Program, moment: Moment, count: number, region?: Region): void {
    const gl = this.gl;
    this.bind(region);
    if (!this.samples) gl.clear(gl.COLOR_BUFFER_BIT);
    program.use(moment);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
    for (const end = Math.min(this.samples + count, this.limit); this.samples < end;) {
      const offset = referenceOffset(this.samples++);
      gl.blendColor(0, 0, 0, 1 / this.samples);
      program.draw(offset);
    }
    gl.disable(gl.BLEND);
  }
}
