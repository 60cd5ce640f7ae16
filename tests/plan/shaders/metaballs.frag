#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// Smooth in name only: a steep power of a pole must not be moved along its slope.
void main() {
    float field = 0.0;
    for (int i = 0; i < 3; i++) field += pow(0.1 / distance(uv, vec2(0.3 + 0.2 * float(i), 0.5)), 8.0);
    float fill = abs(mod(sin(uv.x * 40.0) + sin(uv.y * 30.0), 2.0) - 1.0);
    fragColor = vec4(vec3(field > 2.0 ? sqrt(fill) : field > 1.0 ? 2.0 - field : field), 1.0);
}
