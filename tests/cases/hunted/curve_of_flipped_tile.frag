#version 450
// A curve follows both a switch and a sawtooth.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u, 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }
void main() {
    vec2 p = uv * 0.01 / 40.0 + 0.5;
    vec2 p1; vec2 p1q = p * 1.0; p1 = fract(p1q) - 0.5; if (bitHash(floor(p1q)) < 0.4) p1.x = -p1.x;
    float m2 = max(0.0, 1.0 - abs((p1.x * p1.x * p1.x)) / 0.005);
    fragColor = vec4(vec3(m2), 1.0);
}
