#version 450
#include "../surface.glsl"
#include "noise.glsl"

// Fine noise, with its contrast raised.
void main() {
    Surface s = surface();
    float n = smoothstep(0.3, 0.7, fbm(s.p * 0.6));
    fragColor = vec4(mix(vec3(0.1), vec3(0.85, 0.8, 0.8), n) * diffuse(s), 1.0);
}
