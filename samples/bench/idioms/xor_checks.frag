#version 450
#include "../surface.glsl"

// A checkerboard from two comparisons that differ.
void main() {
    Surface s = surface();
    bool odd = (mod(s.p.x, 14.0) < 7.0) != (mod(s.p.y, 14.0) < 7.0);
    fragColor = vec4((odd ? vec3(0.9, 0.85, 0.7) : vec3(0.1)) * diffuse(s), 1.0);
}
