#version 450
// A slope was followed past the peak of a reciprocal.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float softness2; };
float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u, 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }
void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - resolution.xy) / resolution.y;
    vec2 p1; vec2 p1q = p * 3.0; p1 = fract(p1q) - 0.5; if (bitHash(floor(p1q)) < 0.0) p1.x = -p1.x;
    float m3 = 1.0 / (1.0 + dot(p1, p1) / softness2);
    vec3 c4 = (m3 < 1.0) ? vec3(1.0, 1.0, 1.0) : vec3(0.1, 0.3, 0.9);
    fragColor = vec4(c4, 1.0);
}
