#version 450
// A tiling of 0 stops one axis within a thin line.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 tiling2; };
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u, 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1 = ((p * vec2(8.0, 3.0)) - floor(p * vec2(8.0, 3.0))) - 0.5;
    vec2 p3 = fract(p * tiling2) - 0.5;
    float m4; vec2 m4f = fract(p3 * vec2(16.0, 16.0)), m4s = smoothstep(0.0, 0.005, m4f) * smoothstep(0.0, 0.005, 1.0 - m4f); m4 = m4s.x * m4s.y;
    vec3 c5; vec2 c5c = floor(p1 * 16.0); c5 = vec3(bitHash(c5c), fractHash(c5c + 7.0), 0.5) * m4;
    fragColor = vec4(c5, 1.0);
}
