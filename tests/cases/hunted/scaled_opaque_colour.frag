#version 450
// A straight blend weighed the mean of the pattern twice.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1 = fract(0.5 * (floor(p.x * 8.0) + floor(p.y * 50.0))) * 2.0;
    fragColor = vec4(vec3(0.1, 0.3, 0.9), 1.0) * clamp(m1, 0.0, 1.0);
}
