#version 450
// A ramp that its author filtered was widened under a threshold.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 tiling1; };
float box(vec2 q, vec2 b) { vec2 d = abs(q) - b; return length(max(d, 0.0)) + min(max(d.x, d.y), 0.0); }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p2 = fract(p * tiling1) - 0.5;
    float m3 = clamp(0.5 - (box(p2, vec2(0.25)) - 0.1) / max(fwidth((box(p2, vec2(0.25)) - 0.1)), 1e-4), 0.0, 1.0);
    vec3 c4 = step(vec3(0.1, 0.5, 0.0), vec3(m3));
    fragColor = vec4(c4, 1.0);
}
