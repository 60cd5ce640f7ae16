#version 450
// Noise of a wrapped coordinate does not reach all the values of noise.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv - 0.5;
    float m2 = valueNoise((mod(p + 0.5 * 0.05, 0.05) - 0.5 * 0.05) * frequency1) > 0.2 ? 1.0 : 0.0;
    vec3 c3 = vec3(0.5 + 0.5 * sign(m2));
    fragColor = vec4(c3, 1.0);
}
