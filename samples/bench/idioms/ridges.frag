#version 450
#include "../surface.glsl"
#include "noise.glsl"

// Octaves of folded noise.
void main() {
    Surface s = surface();
    float sum = 0.0, weight = 0.55;
    vec2 p = s.p * 0.12;
    for (int i = 0; i < 4; i++) {
        float ridge = 1.0 - abs(2.0 * noise(p) - 1.0);
        sum += weight * ridge * ridge;
        p = p * 2.1 + 5.3;
        weight *= 0.5;
    }
    fragColor = vec4(vec3(sum), 1.0);
}
