#version 450
// A loop's count over its limit was taken to be small, so the colour seemed within range.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1 = step(0.0, sin((mod(p, 0.2) / 0.2 - 0.5).x * 2.0) * sin((mod(p, 0.2) / 0.2 - 0.5).y * 2.0));
    float m2; vec2 m2z = vec2(0.0); int m2n = 0; for (; m2n < 12; m2n++) { if (dot(m2z, m2z) > 4.0) break; m2z = vec2(m2z.x * m2z.x - m2z.y * m2z.y, 2.0 * m2z.x * m2z.y) + p; } m2 = float(m2n) / 12.0;
    float m3 = m1 * m2;
    vec3 c4 = vec3(0.2, 0.8, 0.3) * m3 * 3.0;
    fragColor = vec4(c4, 1.0);
}
