#version 450
#include "../surface.glsl"

// A sum of waves through a palette.
void main() {
    Surface s = surface();
    vec2 p = s.p * 0.25;
    float v = sin(p.x + frame.time) + sin(0.8 * p.y) + sin(0.6 * (p.x + p.y)) + sin(length(p));
    fragColor = vec4(0.5 + 0.5 * sin(1.5 * v + vec3(0.0, 2.1, 4.2)), 1.0);
}
