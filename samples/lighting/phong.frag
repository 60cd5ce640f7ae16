#version 450
// Phong shading: lit at each pixel, from the interpolated normal.
#include "lighting.glsl"

layout(binding = 0) uniform Material { vec3 paint; float shininess; };
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() { fragColor = vec4(shade(normal, toEye, paint, shininess), 1.0); }
