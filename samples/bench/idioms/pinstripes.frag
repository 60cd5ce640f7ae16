#version 450
#include "../surface.glsl"

// Thin soft lines, far apart.
void main() {
    Surface s = surface();
    float line = 1.0 - smoothstep(0.0, 0.04, abs(fract((s.p.x + 0.3 * s.p.y) * 0.12) - 0.5));
    fragColor = vec4(mix(vec3(0.05, 0.06, 0.15), vec3(0.95), line), 1.0);
}
