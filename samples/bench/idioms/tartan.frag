#version 450
#include "../surface.glsl"

vec3 thread(float x) {
    float u = fract(x);
    if (u < 0.35) return vec3(0.6, 0.05, 0.05);
    if (u < 0.42) return vec3(0.95, 0.9, 0.3);
    if (u < 0.8) return vec3(0.03, 0.25, 0.1);
    return vec3(0.02, 0.03, 0.2);
}

// Bands of three widths on each axis, averaged.
void main() {
    Surface s = surface();
    fragColor = vec4(diffuse(s) * 0.6 * (thread(s.p.x * 0.07) + thread(s.p.y * 0.07)), 1.0);
}
