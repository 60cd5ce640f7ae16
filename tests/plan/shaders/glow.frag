#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// A line drawn by dividing by its distance.
void main() {
    float glow = 0.002 / (abs(uv.y - 0.5 - 0.2 * sin(7.0 * uv.x)) + 0.002);
    fragColor = vec4(vec3(glow), 1.0);
}
