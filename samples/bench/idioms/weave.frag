#version 450
#include "../surface.glsl"

// Shaded threads that go over and under.
void main() {
    Surface s = surface();
    vec2 p = s.p * 0.18, f = fract(p);
    bool across = mod(floor(p.x) + floor(p.y), 2.0) < 1.0;
    float round_side = sin(3.14159 * (across ? f.y : f.x));
    fragColor = vec4((across ? vec3(0.9, 0.7, 0.4) : vec3(0.5, 0.3, 0.15)) * round_side, 1.0);
}
