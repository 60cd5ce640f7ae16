#version 450
#include "../surface.glsl"
#include "noise.glsl"

// The level lines of a landscape.
void main() {
    Surface s = surface();
    float height = noise(s.p * 0.02) + 0.4 * noise(s.p * 0.05);
    float line = step(fract(height * 9.0), 0.15);
    fragColor = vec4(mix(mix(vec3(0.3, 0.6, 0.3), vec3(0.9, 0.8, 0.6), height), vec3(0.1), line), 1.0);
}
