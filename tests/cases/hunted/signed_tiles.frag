#version 450
// Tiles that are cut towards zero meet only where the coordinates are positive.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }
void main() {
    vec2 p = uv * 0.01 * 0.02;
    vec2 p1; vec2 p1q = p * 2.0; p1 = p1q - vec2(ivec2(p1q)) - 0.5;
    float d2 = length(p1) - 0.4;
    vec3 c3; vec2 c3n = nearer(nearer(vec2((length(p) - 0.5), 1.0), vec2(d2, 2.0)), vec2(0.0)); c3 = c3n.y == 1.0 ? vec3(0.9, 0.9, 0.8) : c3n.y > 1.5 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 1.0, 1.0);
    fragColor = vec4(c3, 1.0);
}
