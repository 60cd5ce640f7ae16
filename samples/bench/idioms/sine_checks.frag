#version 450
#include "../surface.glsl"

// A checkerboard as the sign of a product of sines.
void main() {
    Surface s = surface();
    float wave = sin(s.p.x * 0.55) * sin(s.p.y * 0.55);
    fragColor = vec4((wave > 0.0 ? vec3(0.9) : vec3(0.15, 0.1, 0.1)) * diffuse(s), 1.0);
}
