#version 450
// Dots of random size, in cells that are hardly wider than the probes lie apart.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius3; };
float sineHash(vec2 c) { return fract(sin(dot(c, vec2(12.9898, 78.233))) * 43758.5453); }
vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }
void main() {
    vec2 p = uv * 0.001 * 2.0 - 1.0;
    vec2 p1; vec2 p1q = p * 5.0; p1q.x += 0.5 * mod(floor(p1q.y), 2.0); p1 = fract(p1q) - 0.5;
    float d2 = abs(p1.x) + abs(p1.y) - 0.2;
    float d4; vec2 d4q = p * 12.0; d4 = length(fract(d4q) - 0.5) - radius3 * sineHash(floor(d4q));
    vec3 c5; vec2 c5n = nearer(nearer(vec2(d2, 1.0), vec2(d4, 2.0)), vec2(0.0)); c5 = c5n.y == 1.0 ? vec3(1.0, 0.3, 0.1) : c5n.y > 1.5 ? vec3(1.0, 1.0, 1.0) : vec3(0.1, 0.3, 0.9);
    fragColor = vec4(c5, 1.0);
}
