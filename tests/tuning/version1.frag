#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

float stripes(float x) {
    return step(0.5, fract(0.25 * x));
}

void main() {
    float waves = 0.5 + 0.5 * sin(uv.y);
    fragColor = vec4(stripes(uv.x), waves, 0.25, 1.0);
}
