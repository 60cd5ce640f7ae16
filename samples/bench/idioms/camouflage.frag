#version 450
#include "../surface.glsl"
#include "noise.glsl"

// Noise cut at three levels.
void main() {
    Surface s = surface();
    float n = fbm(s.p * 0.08);
    vec3 colour = n < 0.38 ? vec3(0.08) : n < 0.48 ? vec3(0.25, 0.35, 0.1)
                : n < 0.58 ? vec3(0.5, 0.4, 0.2) : vec3(0.8, 0.75, 0.55);
    fragColor = vec4(colour * diffuse(s), 1.0);
}
