#version 450
layout(location = 0) in vec3 position;
layout(location = 0) out vec2 uv;
layout(binding = 0) uniform Turn { float way; };

// With a way of -1, the picture is upside down.
void main() {
    uv = 0.5 + 0.5 * position.xy;
    gl_Position = vec4(position.x, way * position.y, 0.5, 1);
}
