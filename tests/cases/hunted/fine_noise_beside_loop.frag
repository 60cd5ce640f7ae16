#version 450
// Noise is finer than the pixels, and a loop hides its slope.
layout(location = 0) in vec2 uv;
layout(location = 1) in float toggle6;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float softness1; vec2 tiling3; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m2 = 0.0; vec2 m2q = p * 16.0; float m2a = 0.5; for (int i = 0; i < 5; i++) { m2 += m2a * valueNoise(m2q); m2q = m2q * 1.7 + 3.1; m2a *= 0.5; }
    vec2 p4 = fract(p * tiling3) - 0.5;
    float m5; vec2 m5z = vec2(0.0); int m5n = 0; for (; m5n < 12; m5n++) { if (dot(m5z, m5z) > 4.0) break; m5z = vec2(m5z.x * m5z.x - m5z.y * m5z.y, 2.0 * m5z.x * m5z.y) + p4; } m5 = float(m5n) / 12.0;
    float p7 = mix(m2, m5, toggle6);
    vec3 c8 = mix(vec3(0.5, 0.5, 0.5), vec3(0.0, 0.0, 1.0), smoothstep(0.1, 0.1 + softness1, p7));
    fragColor = vec4(c8, 1.0);
}
