#version 450
// A slope was followed past a peak whose height a uniform sets.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float amount1; };
void main() {
    vec2 p = uv * 0.001 * 0.02;
    vec2 p2 = p - vec2((-0.15), 0.1);
    vec3 f3 = normalize(vec3(amount1 * cos((fract(p2 * vec2(5.5, 7.0)) - 0.5) * 20.0 * 2.0), 1.0));
    float l4 = dot(f3, normalize(vec3(1.0, 0.2, 0.3))) * 0.5 + 0.5;
    float l5 = 1.0 - step(l4, 0.2);
    vec3 c6 = 0.1 + l5 * vec3(0.2, 0.8, 0.3) * 1.5;
    fragColor = vec4(c6, 1.0);
}
