#version 450
// A coordinate at rest on a whole number under 0 fell in the next cell.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float frequency1; };
float bitHash(vec2 c) { uvec2 q = uvec2(ivec2(c)) * uvec2(1597334673u, 3812015801u); return float(((q.x ^ q.y) * 1597334673u) >> 8) / 16777216.0; }
void main() {
    vec2 p = gl_FragCoord.xy / resolution.xy;
    vec2 p2; vec2 p2q = p * frequency1; p2 = fract(p2q) - 0.5; if (bitHash(floor(p2q)) < 0.3) p2.x = -p2.x;
    int i3; ivec2 i3c = ivec2(p2 * 50.0); i3 = i3c.x & i3c.y;
    fragColor = vec4(vec3(float(i3 & 1)), 1.0);
}
