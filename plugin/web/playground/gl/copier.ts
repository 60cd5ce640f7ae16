/** Draws a texture over the region that is bound, pixel for pixel. */
import { link } from "./program";
import presentFragment from "./present.frag?raw";
import presentVertex from "./present.vert?raw";

export class Copier {
  readonly #gl: WebGL2RenderingContext;
  readonly #program: WebGLProgram;
  readonly #topDown: WebGLUniformLocation | null;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#program = link(gl, presentVertex, presentFragment);
    this.#topDown = gl.getUniformLocation(this.#program, "topDown");
  }

  draw(texture: WebGLTexture, turnOver = false): void {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.useProgram(this.#program);
    gl.uniform1i(this.#topDown, Number(turnOver));
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
  }
}
