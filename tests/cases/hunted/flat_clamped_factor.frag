#version 450
// A slope was followed through the zero that a factor rests on.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec3 tint1; float level2; float frequency5; float gain7; float rest9; };
void main() {
    vec2 p = uv * 0.02;
    float f3 = cos(p.x * 6.0) - level2;
    vec2 p4 = vec2(p.x, 1.0) / (abs(p.y) + 0.1) * 0.3;
    float f6 = sin(dot(p4, p4) * frequency5 * 3.0);
    float p8 = f3 * clamp(f6 * gain7, 0.0, 1.0);
    vec3 c10 = mix(vec3(0.5, 0.5, 0.5), tint1, step(p8, rest9));
    fragColor = vec4(c10, 1.0);
}
