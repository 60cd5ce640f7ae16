#version 450
// A colour under 0 is added to the background.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p2 = hexagon(p * frequency1);
    fragColor = vec4(vec3((1.0 - length(p2) / 0.3)), clamp(step(0.0, p.x), 0.0, 1.0));
}
