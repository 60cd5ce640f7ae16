#version 450
// A threshold lies at the end of a wrap that is written out.
layout(location = 0) in vec2 uv;
layout(location = 1) in float level4;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency2; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1 = p - vec2(0.1, 0.1);
    vec2 p3 = abs(mod(p1 * frequency2, 2.0) - 1.0) - 0.5;
    float m5 = (0.25 * level4) > (p3.x - 0.25 * floor(p3.x / 0.25)) ? 1.0 : 0.0;
    fragColor = vec4(vec3(m5), 1.0);
}
