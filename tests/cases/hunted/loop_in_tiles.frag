#version 450
// A loop hides the jump at each tile's border.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { int turns1; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * 100.0 * 2.0 - 1.0;
    float m2 = 0.0; vec2 m2q = (mod(p + 0.5 * 0.25, 0.25) - 0.5 * 0.25) * 3.0; float m2a = 0.5; for (int i = 0; i < turns1; i++) { m2 += m2a * valueNoise(m2q); m2q = m2q * 2.0 + 3.1; m2a *= 0.5; }
    fragColor = vec4(step(vec3(0.5, 0.5, 0.0), vec3(m2)), 1.0);
}
