#version 300 es
precision highp float;
in vec2 uv;
out vec4 colour;
uniform mediump float shared_scale;
uniform vec3 palette[2];
void main() {
    colour = vec4(palette[int(uv.x * uv.y * 170.0) & 1] * shared_scale, 1.0);
}
