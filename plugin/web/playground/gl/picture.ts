/** Textures to draw into: an ordinary picture, and one that averages many. */
import type { Copier } from "./copier";
import type { Moment, Program } from "./program";
import { referenceOffset, type Offset } from "./supersample";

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

  draw(program: Program, moment: Moment, region?: Region, jitter?: Offset): void {
    this.bind(region);
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
    program.use(moment);
    program.draw(jitter);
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
  readonly #sample: Picture;
  readonly #copier: Copier;

  constructor(gl: WebGL2RenderingContext, width: number, height: number, copier: Copier) {
    const [format, limit] = meanFormat(gl);
    super(gl, width, height, format);
    this.limit = limit;
    this.#sample = new Picture(gl, width, height);
    this.#copier = copier;
  }

  add(program: Program, moment: Moment, count: number, region?: Region): void {
    const gl = this.gl;
    this.bind(region);
    if (!this.samples) gl.clear(gl.COLOR_BUFFER_BIT);
    program.use(moment);
    gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
    for (const end = Math.min(this.samples + count, this.limit); this.samples < end;) {
      const offset = referenceOffset(this.samples++);
      // A discarded sample would not be blended, and must count as the background.
      if (program.discards) {
        this.#sample.draw(program, moment, region, offset);
        this.bind(region);
      }
      gl.enable(gl.BLEND);
      gl.blendColor(0, 0, 0, 1 / this.samples);
      if (program.discards) this.#copier.draw(this.#sample.texture);
      else program.draw(offset);
      gl.disable(gl.BLEND);
    }
  }

  override destroy(): void {
    super.destroy();
    this.#sample.destroy();
  }
}
