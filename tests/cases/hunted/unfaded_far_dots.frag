#version 450
// The plan has no fade for dots that are finer than the pixels.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
void main() {
    vec2 p = uv * 0.001 * 0.02;
    vec2 p1; vec2 p1q = p * 1.0; p1 = fract(p1q) - 0.5; if (fractHash(floor(p1q)) < 0.0) p1.x = -p1.x;
    float m2 = 1.0 - smoothstep(0.0, 3.0 / resolution.y, (length(p1) - 0.3));
    vec3 c3 = mix(vec3(0.0, 0.0, 0.0), vec3(0.9, 0.9, 0.8), smoothstep(0.1, 0.1 + 0.2, m2));
    vec3 c4 = mix(c3, vec3(1.0, 1.0, 1.0), m2);
    fragColor = vec4(c4, 1.0);
}
