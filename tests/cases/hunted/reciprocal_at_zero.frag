#version 450
// A reciprocal comes near zero, and never passes it.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; float softness3; };
void main() {
    vec2 p = uv * 0.02;
    vec2 p2 = abs(mod(p * frequency1, 2.0) - 1.0) - 0.5;
    float m4 = 1.0 / (1.0 + dot(p2, p2) / softness3);
    float m5 = step(m4, 0.0);
    vec3 c6 = mix(vec3(0.5, 0.5, 0.5), vec3(1.0, 0.3, 0.1), m5);
    fragColor = vec4(c6, 1.0);
}
