#version 450
// A value that equals its clamp over an area was taken to cross it.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float amount1; float frequency2; vec3 tint5; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f3 = clamp((p.y - amount1 * sin(p.x * frequency2)), -0.3, 0.3);
    bool c4 = (p.y - amount1 * sin(p.x * frequency2)) <= f3;
    vec3 c6 = c4 ? tint5 : vec3(1.0, 0.3, 0.1);
    fragColor = vec4(c6, 1.0);
}
