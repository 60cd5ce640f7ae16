#version 450
// A later test would turn any coverage into all.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float amount2; };
layout(binding = 1) uniform sampler2D image;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1 = step(0.5, texture(image, p * 0.3).r);
    float p3 = m1 * amount2;
    vec3 c4 = (0.0 < p3) ? vec3(0.0, 0.0, 0.0) : vec3(1.0, 0.3, 0.1);
    fragColor = vec4(c4, 1.0);
}
