#version 450
#include "scale.glsl"
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
float stripe(float x) {
    return step(0.5, fract(x * SCALE));
}
void main() {
    colour = vec4(stripe(uv.x));
}
