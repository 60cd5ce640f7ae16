#version 330 core
layout(location = 0) in vec4 position;
out vec2 uv;
uniform mat4 transform;
void main() {
    uv = 0.5 + 0.5 * position.xy + 0.0 * float(gl_VertexID);
    gl_Position = transform * position;
}
