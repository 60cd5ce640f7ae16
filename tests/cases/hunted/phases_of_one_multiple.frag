#version 450
// Two phases of one uniform multiple were measured as if they were unrelated.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; float rest3; vec3 tint4; };
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float p2 = max(length(hexagon(p * frequency1)), 0.0);
    vec3 c5 = (p2 < rest3) ? vec3(1.0, 1.0, 1.0) : tint4;
    fragColor = vec4(c5, 1.0);
}
