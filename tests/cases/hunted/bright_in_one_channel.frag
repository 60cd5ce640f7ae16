#version 450
// One channel kept its displayed brightness, and the others their linear mean.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float level1; float gain3; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m2 = fract(p.x * 5.0) * level1;
    vec3 c4 = vec3(1.0, 0.8, 0.0) - m2 * gain3;
    fragColor = vec4(c4, 1.0);
}
