#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// A fractal with no comparison, wrap or wave in it.
void main() {
    vec2 z = uv + 0.1;
    for (int i = 0; i < 14; i++) z = abs(z) / dot(z, z) - 0.62;
    fragColor = vec4(vec3(1.0 / (1.0 + dot(z, z))), 1.0);
}
