#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

void main() {
    float lines = step(0.8, fract(0.25 * uv.x));
    fragColor = vec4(3.0 * lines, 0.5 + 0.5 * sin(uv.y), 0.25, 1.0);
}
