#version 450
// The nearer of two distances rests on zero.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }
void main() {
    vec2 p = uv * 0.001 * 0.02;
    vec2 p1 = p.yx;
    vec2 p2; vec2 p2q = p1 * 8.0; p2q.x += 0.5 * mod(floor(p2q.y), 2.0); p2 = fract(p2q) - 0.5;
    vec3 c3; vec2 c3n = nearer(nearer(vec2((length(p) - 0.5), 1.0), vec2(length(max(abs(p2) - 0.3, vec2(0.0))), 2.0)), vec2(0.0)); c3 = c3n.y == 1.0 ? vec3(0.5, 0.5, 0.5) : c3n.y > 1.5 ? vec3(1.0, 0.0, 0.0) : vec3(0.1, 0.3, 0.9);
    fragColor = vec4(c3, 1.0);
}
