#version 450
// A pattern scales colour and alpha alike, on a target that blends by source alpha.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1; vec2 p1q = p * 4.0; p1q.x += 0.5 * mod(floor(p1q.y), 2.0); p1 = fract(p1q) - 0.5;
    float m2; vec2 m2s = step(0.5, fract(p1 * 4.0)); m2 = m2s.x + m2s.y - 2.0 * m2s.x * m2s.y;
    fragColor = vec4(vec3(0.1, 0.3, 0.9), 1.0) * clamp(m2, 0.0, 1.0);
}
