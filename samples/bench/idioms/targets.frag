#version 450
#include "../surface.glsl"

// Tiled rings from an if chain on one distance.
void main() {
    Surface s = surface();
    float d = length(fract(s.p * 0.06) - 0.5);
    vec3 colour = vec3(0.15, 0.3, 0.15);
    if (d < 0.42) colour = vec3(0.95);
    if (d < 0.3) colour = vec3(0.1, 0.3, 0.9);
    if (d < 0.2) colour = vec3(0.9, 0.1, 0.1);
    if (d < 0.08) colour = vec3(1.0, 0.9, 0.1);
    fragColor = vec4(colour * diffuse(s), 1.0);
}
