#version 300 es
// The slope of noise that the pixels miss led past its peaks.
precision highp float; precision highp int;
in vec2 uv;
out vec4 fragColor;
uniform float angle1;
uniform float frequency3;
uniform float count5;
uniform int turns6;
uniform float level8;
uniform vec3 tint10;
uniform vec3 tint11;
void split(float x, out float whole, inout float rest) { whole = floor(x); rest += x; }
mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * 0.02;
    vec2 p2 = rotate(angle1) * p;
    vec2 p4 = abs(mod(p2 * frequency3, 2.0) - 1.0) - 0.5;
    float m7 = 0.0; vec2 m7q = p4 * count5; float m7a = 0.5; for (int i = 0; i < turns6; i++) { m7 += m7a * valueNoise(m7q); m7q = m7q * 2.0 + 3.1; m7a *= 0.5; }
    bool c9 = !(m7 >= level8);
    fragColor = vec4(clamp((c9 ? tint10 : tint11), 0.0, 1.0), 1.0);
}
