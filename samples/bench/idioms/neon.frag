#version 450
#include "../surface.glsl"

// Lines that glow by one over the distance.
void main() {
    Surface s = surface();
    vec2 d = abs(fract(s.p * 0.06) - 0.5);
    float glow = 0.012 / (min(d.x, d.y) + 0.012);
    fragColor = vec4(glow * vec3(0.9, 0.3, 1.0), 1.0);
}
