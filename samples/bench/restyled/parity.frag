#version 450
#include "../surface.glsl"

// Integers and a bit mask.
void main() {
    ivec2 square = ivec2(floor(surface().p * 0.13));
    fragColor = ((square.x ^ square.y) & 1) == 0 ? vec4(0.0, 0.0, 0.0, 1.0) : vec4(1.0);
}
