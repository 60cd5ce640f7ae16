#version 450
// No component of a direction passes 1, not even in a sample.
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec4 fragColor;
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f1 = sin(p.x * 20.0 + 0.1 * 6.0 * valueNoise(p * 2.0));
    vec3 c2 = mix(vec3(1.0, 0.3, 0.1), vec3(0.2, 0.8, 0.3), f1);
    vec3 c3 = (1.0 < max(normalize(normal).z, 0.0)) ? c2 : vec3(1.0, 0.8, 0.0);
    fragColor = vec4(c3, 1.0);
}
