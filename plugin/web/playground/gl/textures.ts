/** What samplers read: the user's image, or else noise. */
import type { Uniform } from "./uniforms";

/** By the sampler's name. */
export type Images = Map<string, HTMLCanvasElement>;

export const NOISE_SIZE = 256;
const VOLUME_SIZE = 32;

function noise(): Uint8Array {
  let state = 1;
  return Uint8Array.from({ length: 4 * NOISE_SIZE ** 2 }, () => {
    state = Math.imul(state, 747796405) + 2891336453;
    return state >>> 24;
  });
}

export class Textures {
  readonly gl: WebGL2RenderingContext;
  readonly #noises: Partial<Record<Uniform["kind"], [target: GLenum, texture: WebGLTexture]>>;
  readonly #uploads = new Map<string, { image: object; topDown: boolean; texture: WebGLTexture }>();

  constructor(gl: WebGL2RenderingContext) {
    const [bytes, { RGBA, UNSIGNED_BYTE }] = [noise(), gl];
    const square = (target: GLenum) => {
      gl.texImage2D(target, 0, RGBA, NOISE_SIZE, NOISE_SIZE, 0, RGBA, UNSIGNED_BYTE, bytes);
    };
    this.gl = gl;
    this.#noises = {
      sampler2D: this.#make(gl.TEXTURE_2D, square),
      samplerCube: this.#make(gl.TEXTURE_CUBE_MAP, () => {
        for (let face = 0; face < 6; face++) square(gl.TEXTURE_CUBE_MAP_POSITIVE_X + face);
      }),
      sampler3D: this.#make(gl.TEXTURE_3D, (target) => {
        const size = VOLUME_SIZE;
        gl.texImage3D(target, 0, RGBA, size, size, size, 0, RGBA, UNSIGNED_BYTE, bytes);
      }),
    };
  }

  /** Unit 0 is kept for the pictures, and stays the active one. */
  bind(unit: number, { name, kind }: Uniform, images: Images, topDown: boolean): void {
    const gl = this.gl;
    const [image, fallback] = [images.get(name), this.#noises[kind]];
    gl.activeTexture(gl.TEXTURE0 + unit);
    if (image && kind === "sampler2D")
      gl.bindTexture(gl.TEXTURE_2D, this.#uploaded(name, image, topDown));
    else if (fallback) gl.bindTexture(...fallback);
    gl.activeTexture(gl.TEXTURE0);
  }

  #make(target: GLenum, fill: (target: GLenum) => void): [GLenum, WebGLTexture] {
    const texture = this.gl.createTexture();
    this.gl.bindTexture(target, texture);
    fill(target);
    this.gl.generateMipmap(target);
    return [target, texture];
  }

  /** It is upright in a picture that has its first row where the shader takes it to be. */
  #uploaded(name: string, image: HTMLCanvasElement, topDown: boolean): WebGLTexture {
    const gl = this.gl;
    const before = this.#uploads.get(name);
    if (before?.image === image && before.topDown === topDown) return before.texture;
    if (before) gl.deleteTexture(before.texture);
    const [, texture] = this.#make(gl.TEXTURE_2D, (target) => {
      gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, !topDown);
      gl.texImage2D(target, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
      gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
    });
    this.#uploads.set(name, { image, topDown, texture });
    return texture;
  }
}
