#version 450
// A pattern was averaged, and a test of it on a lookup was not.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 1) uniform sampler2D image;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1; vec2 p1q = p * 5.0; p1 = p1q - vec2(ivec2(p1q)) - 0.5;
    int i2 = int(floor(p1.x * 5.0) + floor(p1.y * 5.0));
    float m3 = float(i2 & 3) / 3.0;
    vec3 c4 = textureLod(image, p1 * 0.4, 0.0).rgb * m3;
    vec3 c5 = mix(c4, vec3(0.9, 0.9, 0.8), m3 * 0.7);
    vec3 c6 = (0.5 < dot(c5, vec3(0.3, 0.6, 0.1))) ? c5 : vec3(0.2, 0.8, 0.3);
    fragColor = vec4(c6, 1.0);
}
