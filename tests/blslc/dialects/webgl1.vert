attribute vec4 position;
varying vec2 uv;
void main() {
    uv = 0.5 + 0.5 * position.xy;
    gl_Position = position;
}
