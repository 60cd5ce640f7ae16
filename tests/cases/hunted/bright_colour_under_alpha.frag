#version 450
// Only alpha varies, under a colour over 1.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1 = fract(0.5 * (floor(p.x * 12.0) + floor(p.y * 16.0))) * 2.0;
    fragColor = vec4(vec3(4.0, 2.0, 0.5), clamp(m1, 0.0, 1.0));
}
