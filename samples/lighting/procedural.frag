#version 450
// A procedural texture: checks, crossed by thin diagonal stripes.
#include "lighting.glsl"

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() {
    vec2 p = uv * vec2(96.0, 40.0), cell = floor(p);
    vec3 paint = mix(vec3(0.08, 0.2, 0.45), vec3(0.9), mod(cell.x + cell.y, 2.0));
    if (fract((p.x + p.y) / 8.0) < 0.1) paint = vec3(0.9, 0.3, 0.1);
    fragColor = vec4(shade(normal, toEye, paint, 30.0), 1.0);
}
