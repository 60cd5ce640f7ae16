#version 450
#include "../../../samples/bench/surface.glsl"

// Upright bars of light: nothing depends on y.
void main() {
    float x = gl_FragCoord.x / frame.resolution.y;
    fragColor = vec4(clamp(vec3(0.9, 0.5, 0.2) * 0.08 / sin(23.0 * x + frame.time), 0.0, 1.0), 1.0);
}
