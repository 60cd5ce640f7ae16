#version 450
#include "../surface.glsl"

// A cosine palette along rings.
void main() {
    Surface s = surface();
    vec3 colour = 0.5 + 0.5 * cos(6.28318 * (length(s.p) * 0.13 + vec3(0.0, 0.33, 0.67)));
    fragColor = vec4(colour * diffuse(s), 1.0);
}
