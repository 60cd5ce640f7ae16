#version 450
// A wave's phase was followed past the fold that it turns at.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency2; };
void main() {
    vec2 p = uv * 0.001 * 0.02;
    vec2 p1 = abs(mod(p * 2.0, 2.0) - 1.0) - 0.5;
    float m3 = step(0.0, sin(p1.x * frequency2) * sin(p1.y * frequency2));
    fragColor = vec4(vec3(m3), 1.0);
}
