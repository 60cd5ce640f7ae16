#version 450
#include "../surface.glsl"

// Dots whose radius follows a slow wave.
void main() {
    Surface s = surface();
    vec2 turned = mat2(0.707, -0.707, 0.707, 0.707) * s.p * 0.2;
    float tone = 0.5 + 0.45 * sin(s.p.x * 0.021) * cos(s.p.y * 0.017);
    float ink = step(length(fract(turned) - 0.5), 0.62 * sqrt(tone));
    fragColor = vec4(mix(vec3(0.95, 0.92, 0.85), vec3(0.1, 0.05, 0.2), ink), 1.0);
}
