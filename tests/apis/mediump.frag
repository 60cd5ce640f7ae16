#version 100
precision mediump float;
varying vec2 uv;

void main() {
    vec2 p = mat2(9.1, 3.7, -4.3, 8.3) * uv;
    gl_FragColor = vec4(step(0.5, fract(p)), 0.5 + 0.5 * sin(4.0 * p.x), 1.0);
}
