#version 330
// A wave stayed at the centre under a dither, and was averaged where else it was read.
in vec2 uv;
out vec4 fragColor;
uniform float angle1;
uniform float clock3;
uniform float frequency4;
mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
void main() {
    vec2 p = uv / 40.0 + 0.5;
    vec2 p2 = rotate(angle1) * p;
    float m5 = 0.5 + 1.0 * 0.5 * sin((p2.y - clock3 * 0.2) * frequency4 * 4.0);
    vec2 p6 = hexagon(p2 * frequency4);
    float m7 = 0.0; vec2 m7q = p6 * 16.0; float m7a = 0.5; for (int i = 0; i < 4; i++) { m7 += m7a * valueNoise(m7q); m7q = m7q * 1.7 + 3.1; m7a *= 0.5; }
    bool c8 = m5 < m7;
    vec3 c9 = vec3(1.0, 0.0, 0.0); if (c8) c9 = vec3(0.1, 0.3, 0.9);
    vec3 c10 = mix(c9, vec3(0.1, 0.3, 0.9), 1.0 * m5);
    fragColor = vec4(c10, 1.0);
}
