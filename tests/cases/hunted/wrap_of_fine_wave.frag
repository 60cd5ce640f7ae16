#version 450
// The hardware's slope of a wave that the pixels miss was trusted.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; float period2; float gain4; vec3 tint6; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m3 = step(mod(sin((p.x * frequency1) * 3.0), period2) / period2, 0.5);
    vec3 c5 = vec3(1.0, 0.3, 0.1) * m3 * gain4;
    vec3 c7 = mix(2.0 * c5 * tint6, 1.0 - 2.0 * (1.0 - c5) * (1.0 - tint6), step(0.5, c5));
    fragColor = vec4(c7, 1.0);
}
