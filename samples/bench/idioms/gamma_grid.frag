#version 450
#include "../surface.glsl"

// Grid lines, tone-mapped and gamma-encoded after their edges.
void main() {
    Surface s = surface();
    vec2 cell = abs(fract(s.p * 0.11) - 0.5);
    vec3 colour = max(cell.x, cell.y) > 0.44 ? vec3(2.5, 2.2, 1.4) : vec3(0.02, 0.04, 0.1);
    colour *= diffuse(s);
    fragColor = vec4(pow(colour / (1.0 + colour), vec3(1.0 / 2.2)), 1.0);
}
