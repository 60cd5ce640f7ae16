#version 450
// Samples moved a clamp and its operand apart, so that they were never equal.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1; vec2 p1q = p * 12.0; p1 = p1q - vec2(ivec2(p1q)) - 0.5;
    float m2; vec2 m2z = vec2(0.0); int m2n = 0; for (; m2n < 12; m2n++) { if (dot(m2z, m2z) > 4.0) break; m2z = vec2(m2z.x * m2z.x - m2z.y * m2z.y, 2.0 * m2z.x * m2z.y) + p1; } m2 = float(m2n) / 12.0;
    vec3 c3; float c3t = 1000.0; if ((clamp(p, -0.3, 0.3) == p)) c3t = 0.5 + 0.2 * m2; c3 = c3t == 1000.0 ? vec3(0.0, 0.0, 0.0) : vec3(1.0, 0.3, 0.1) * c3t;
    fragColor = vec4(c3, 1.0);
}
