#version 450
#include "../surface.glsl"

// mod, step, max and mix, with no branch.
float lines(vec2 p, float spacing, float width) {
    vec2 on = step(mod(p + 0.5 * width, spacing), vec2(width));
    return max(on.x, on.y);
}

void main() {
    vec2 p = surface().p;
    vec3 colour = mix(vec3(0.05, 0.1, 0.25), vec3(0.9), lines(p, 5.5, 0.28));
    fragColor = vec4(mix(colour, vec3(1.0, 0.8, 0.2), lines(p, 55.0, 1.1)), 1.0);
}
