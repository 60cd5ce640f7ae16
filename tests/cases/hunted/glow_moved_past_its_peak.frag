#version 450
// Samples moved a kinked value past its range, and an exponential magnified that.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float softness2; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * vec2(3.0, 1.0);
    float f1 = sin(p.x * 4.0 + 0.1 * 6.0 * valueNoise(p * 2.0));
    float m3 = exp(-abs((length(p) - 0.5)) / softness2);
    if ((mod(floor(f1 * 4.0), 2.0) < 1.0)) { fragColor = vec4(vec3(0.1, 0.1, 0.15), 1.0); return; } fragColor = vec4(vec3(m3), 1.0);
}
