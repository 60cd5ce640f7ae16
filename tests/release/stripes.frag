#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;
layout(binding = 0) uniform Frame { float time, index; } frame;

#include "pragma.glsl"
float stripes(float x) { return step(0.5, fract(x * 40.0)); }

void main() { colour = vec4(stripes(uv.x + frame.time)); }
