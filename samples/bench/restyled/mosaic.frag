#version 450
#include "../surface.glsl"

// A float hash and an if chain.
void main() {
    Surface s = surface();
    float pick = fract(sin(dot(floor(s.p * 0.16), vec2(63.7, 107.3))) * 5813.9);
    vec3 tile = vec3(0.05);
    if (pick < 0.25) tile = vec3(0.9, 0.2, 0.1);
    else if (pick < 0.5) tile = vec3(0.95);
    else if (pick < 0.75) tile = vec3(0.1, 0.3, 0.8);
    fragColor = vec4(diffuse(s) * tile, 1.0);
}
