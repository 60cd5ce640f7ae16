#version 450
#include <frame.glsl>

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;

void main() {
    vec2 side = step(0.5, fract(uv * TILES));
    colour = mix(frame.light_tile, frame.dark_tile, abs(side.x - side.y));
}
