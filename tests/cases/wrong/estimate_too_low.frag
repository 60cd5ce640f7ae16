#version 450
#include "../../../samples/bench/surface.glsl"

// Layers of nearest-point search, inverted on alternate squares.
vec2 scatter(vec2 c) { return fract(sin(c * mat2(31.7, 57.3, 83.1, 19.9)) * 2731.3); }
float nearest(vec2 p) {
    float best = 9.0;
    for (int k = 0; k < 49; k++) {
        vec2 c = floor(p) + vec2(k % 7 - 3, k / 7 - 3);
        float d = distance(p, c + scatter(c));
        if (d < best) best = d;
    }
    return best;
}
void main() {
    vec2 p = uv / 9.0, square = floor(p / 2.0);
    float veins = 0.0;
    for (float layer = 0.0; layer < 3.0; layer++) {
        veins += (1.0 - min(1.0, 6.0 * nearest(p))) / exp2(layer);
        p *= mat2(1.2, 0.9, -0.9, 1.2);
    }
    if (mod(square.x + square.y, 2.0) == 0.0) veins = 1.0 - veins;
    fragColor = vec4(vec3(veins), 1.0);
}
