// Records the programs that a library links, and links them again with nothing else going on.
import { picture } from "./stage.js";

/** The extensions that the library's scenes enable, and the sources of each distinct program. */
export async function record(library) {
  const [extensions, programs] = [new Set(), new Map()];
  const methods = WebGL2RenderingContext.prototype;
  const { getExtension, linkProgram } = methods;
  methods.getExtension = function (name) {
    extensions.add(name);
    return getExtension.call(this, name);
  };
  methods.linkProgram = function (program) {
    const stages = this.getAttachedShaders(program).map((shader) => [
      this.getShaderParameter(shader, this.SHADER_TYPE),
      this.getShaderSource(shader),
    ]);
    programs.set(String(stages), stages);
    linkProgram.call(this, program);
  };
  for (const scene of Object.values((await import(`./${library}.js`)).SCENES))
    await picture(scene, 1);
  return { extensions: [...extensions], programs: [...programs.values()] };
}

/** `wrapper` is the address of a package's webgl.js, or null. Gives what does the timed work. */
export async function prepare({ extensions, programs }, wrapper, options) {
  const gl = document.createElement("canvas").getContext("webgl2");
  let filtered = 0;
  const onShader = ({ code }) => (filtered += !!code);
  if (wrapper) await (await import(wrapper)).filterShaders(gl, { ...options, onShader });
  for (const name of extensions) gl.getExtension(name);
  return () => {
    const start = performance.now();
    for (const stages of programs) {
      const program = gl.createProgram();
      for (const [type, source] of stages) {
        const shader = gl.createShader(type);
        gl.shaderSource(shader, source);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      }
      gl.linkProgram(program);
      if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error("It did not link.");
    }
    return { wall: performance.now() - start, filtered };
  };
}
