#version 450
// A search of neighbours is finer than the pixels.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float toggle3; };
float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u, 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }
void main() {
    vec2 p = uv * 0.001 * 0.02;
    float m1 = step(0.4, p.x);
    float m2; vec2 m2q = p * 2.0; m2 = 8.0; for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) { vec2 m2c = floor(m2q) + vec2(x, y); m2 = min(m2, distance(m2q, m2c + vec2(bitHash(m2c), bitHash(m2c + 17.0)))); }
    float p4 = mix(m1, m2, toggle3);
    vec3 c5 = mix(vec3(1.0, 0.0, 0.0), vec3(1.0, 1.0, 1.0), smoothstep(0.2, 0.2 + 0.02, p4));
    fragColor = vec4(c5, 1.0);
}
