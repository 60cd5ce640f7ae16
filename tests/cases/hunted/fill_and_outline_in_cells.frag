#version 450
// Two cuts of one distance within a cell were taken to be independent.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius2; vec3 tint3; };
void main() {
    vec2 p = uv * 0.02;
    vec2 p1; vec2 p1q = p * 1.0; p1q.x += 0.5 * mod(floor(p1q.y), 2.0); p1 = fract(p1q) - 0.5;
    vec3 c4 = mix(mix(vec3(0.0, 0.0, 1.0), vec3(1.0, 1.0, 1.0), 1.0 - smoothstep(0.0, 0.02, (dot(p1, p1) - radius2 * radius2))), tint3, step(abs((dot(p1, p1) - radius2 * radius2)), 0.2));
    fragColor = vec4(c4, 1.0);
}
