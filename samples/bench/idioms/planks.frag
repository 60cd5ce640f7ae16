#version 450
#include "../surface.glsl"
#include "noise.glsl"

// Staggered boards with a shade each, and gaps.
void main() {
    Surface s = surface();
    vec2 p = s.p * vec2(0.03, 0.16);
    p.x += hash(vec2(floor(p.y), 3.0));
    vec2 f = fract(p);
    vec3 wood = vec3(0.7, 0.45, 0.2) * (0.6 + 0.4 * hash(floor(p)));
    fragColor = vec4(wood * step(0.015, f.x) * step(0.08, f.y) * diffuse(s), 1.0);
}
