#version 450
#include "../surface.glsl"

// A checkerboard as the difference of two steps.
void main() {
    Surface s = surface();
    vec2 high = step(0.5, fract(s.p * 0.08));
    fragColor = vec4(vec3(0.05 + 0.9 * abs(high.x - high.y)) * diffuse(s), 1.0);
}
