#version 450
#include "../../../samples/bench/surface.glsl"
// Bands of colour whose steps the author has smoothed.
void main() {
    float x = length(uv) / 30.0, stair = floor(x) + min(fract(x) / fwidth(x), 1.0);
    fragColor = vec4(0.5 + 0.5 * cos(stair * 2.0 + vec3(0.0, 2.0, 4.0)), 1.0);
}
