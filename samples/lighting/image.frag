#version 450
// An image texture. Its mipmaps have filtered it already.
#include "lighting.glsl"

layout(binding = 0) uniform sampler2D tiles;
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() {
    fragColor = vec4(shade(normal, toEye, texture(tiles, uv * vec2(14.0, 6.0)).rgb, 30.0), 1.0);
}
