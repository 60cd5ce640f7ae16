#version 450
// A soft fill and its outline within one cell were taken to be independent.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float thickness3; };
void main() {
    vec2 p = uv * 0.02;
    vec2 p1; vec2 p1q = p * 8.0; p1q.x += 0.5 * mod(floor(p1q.y), 2.0); p1 = fract(p1q) - 0.5;
    float d2 = max(abs(p1.x) * 0.866 + p1.y * 0.5, -p1.y) - 0.4 * 0.5;
    vec3 c4 = mix(mix(vec3(1.0, 1.0, 1.0), vec3(0.1, 0.1, 0.15), 1.0 - smoothstep(0.0, 0.1, d2)), vec3(1.0, 0.0, 0.0), step(abs(d2), thickness3));
    fragColor = vec4(c4, 1.0);
}
