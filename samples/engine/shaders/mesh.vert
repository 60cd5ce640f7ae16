#version 450
#include <frame.glsl>

layout(location = 0) in vec3 position;
layout(location = 1) in vec2 texture_position;
layout(location = 0) out vec2 uv;

void main() {
    uv = texture_position;
    gl_Position = frame.view_projection * vec4(position, 1.0);
}
