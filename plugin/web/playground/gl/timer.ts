/** The GPU's own clock, which not every browser offers. */

interface TimerExtension {
  TIME_ELAPSED_EXT: GLenum;
  GPU_DISJOINT_EXT: GLenum;
}

export class Timer {
  readonly #gl: WebGL2RenderingContext;
  readonly #extension: TimerExtension;

  private constructor(gl: WebGL2RenderingContext, extension: TimerExtension) {
    this.#gl = gl;
    this.#extension = extension;
  }

  static of(gl: WebGL2RenderingContext): Timer | null {
    const extension = gl.getExtension("EXT_disjoint_timer_query_webgl2") as TimerExtension | null;
    return extension && new Timer(gl, extension);
  }

  /** Calls `draw` at once. Gives milliseconds, or NaN if the clock was disturbed. */
  async time(draw: () => void): Promise<number> {
    const gl = this.#gl;
    const query = gl.createQuery();
    gl.beginQuery(this.#extension.TIME_ELAPSED_EXT, query);
    draw();
    gl.endQuery(this.#extension.TIME_ELAPSED_EXT);
    gl.flush();
    do await new Promise((resolve) => setTimeout(resolve, 4));
    while (!gl.isContextLost() && !gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
    const nanoseconds = gl.getQueryParameter(query, gl.QUERY_RESULT) as number | null;
    gl.deleteQuery(query);
    return nanoseconds && !gl.getParameter(this.#extension.GPU_DISJOINT_EXT)
      ? nanoseconds / 1e6
      : NaN;
  }
}
