// A small WebGL program, which knows nothing of Bandlimit.

const QUAD = `attribute vec2 corner;
varying vec2 uv;
void main() { uv = corner; gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0); }`;

export function context(kind, width = 64, height = 16) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return canvas.getContext(kind, { antialias: false });
}

export function compile(gl, type, source) {
  const shader = gl.createShader(type);
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  return shader;
}

/** Gives a program, or the log of a shader that failed. `vertex` is in ESSL 1.00. */
export function link(gl, fragment, vertex = QUAD) {
  if (fragment.startsWith("#version 300 es"))
    vertex = `#version 300 es\n${vertex.replace("attribute", "in").replaceAll("varying", "out")}`;
  const program = gl.createProgram();
  for (const shader of [
    compile(gl, gl.VERTEX_SHADER, vertex),
    compile(gl, gl.FRAGMENT_SHADER, fragment),
  ]) {
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) return gl.getShaderInfoLog(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.bindAttribLocation(program, 0, "corner");
  gl.linkProgram(program);
  return program;
}

/** Gives the picture's RGBA bytes, or the log of what failed. */
export function draw(gl, fragment, { vertex, uniforms } = {}) {
  const program = link(gl, fragment, vertex);
  return typeof program === "string" ? program : drawProgram(gl, program, uniforms);
}

export function drawProgram(gl, program, uniforms = {}) {
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return gl.getProgramInfoLog(program);
  gl.useProgram(program);
  for (const [name, value] of Object.entries(uniforms))
    gl[`uniform${value.length}fv`](gl.getUniformLocation(program, name), value);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  const corners = Float32Array.of(0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1);
  gl.bufferData(gl.ARRAY_BUFFER, corners, gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.drawArrays(gl.TRIANGLES, 0, 6);
  const { width, height } = gl.canvas;
  const pixels = new Uint8Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return gl.getError() ? "WebGL has an error" : Array.from(pixels);
}
