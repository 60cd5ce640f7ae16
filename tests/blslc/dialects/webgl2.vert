#version 300 es
in vec4 position;
out vec2 uv;
uniform mediump float shared_scale;
void main() {
    uv = (0.5 + 0.5 * position.xy) * shared_scale;
    gl_Position = position;
}
