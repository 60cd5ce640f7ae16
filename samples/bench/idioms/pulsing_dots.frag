#version 450
#include "../surface.glsl"

// Dots whose radius is a uniform.
void main() {
    Surface s = surface();
    float radius = 0.22 + 0.2 * frame.time;
    float d = distance(mod(s.p, 7.0) / 7.0, vec2(0.5));
    fragColor = vec4(diffuse(s) * (d < radius ? vec3(1.0, 0.8, 0.2) : vec3(0.1, 0.1, 0.3)), 1.0);
}
