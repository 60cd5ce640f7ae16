#version 450
// The slope of a bound was followed where the pixels miss its tiles.
// Wrong as a whole shader too, with no flag: bandlimit compare func_nearest_far.frag
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; };
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }
void shade(out vec4 fragColor) {
    vec2 p = gl_FragCoord.xy / resolution.xy;
    vec2 p1 = abs(mod(p * 3.0, 2.0) - 1.0) - 0.5;
    float d2 = 1e3; for (int i = 0; i < 4; i++) d2 = min(d2, distance(p1, 0.5 * vec2(cos(float(i) * 2.0), sin(float(i) * 2.0))) - 0.6);
    vec2 p3 = hexagon(p * 50.0);
    float d4 = 1e3; for (int i = 0; i < 4; i++) d4 = min(d4, distance(p3, 0.5 * vec2(cos(float(i) * 2.0), sin(float(i) * 2.0))) - 0.6);
    vec3 c5; vec2 c5n = nearer(nearer(vec2(d2, 1.0), vec2(d4, 2.0)), vec2(0.0)); c5 = c5n.y == 1.0 ? vec3(1.0, 0.8, 0.0) : c5n.y > 1.5 ? vec3(1.0, 1.0, 1.0) : vec3(1.0, 0.3, 0.1);
    fragColor = vec4(c5, 1.0);
}
void main() { shade(fragColor); }
