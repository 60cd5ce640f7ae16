#version 450
#include "../surface.glsl"
#include "noise.glsl"

// One small disc in each cell, at a random place.
void main() {
    Surface s = surface();
    vec2 p = s.p * 0.12, id = floor(p);
    vec2 centre = 0.25 + 0.5 * vec2(hash(id), hash(id + 17.0));
    float star = smoothstep(0.2, 0.15, length(fract(p) - centre));
    fragColor = vec4(vec3(0.02, 0.02, 0.08) + star * vec3(1.0, 0.95, 0.8), 1.0);
}
