#version 450
// A frequency of zero leaves sign() on neither side.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f2 = sin(p.x * frequency1) * cos(p.y * frequency1);
    float p3 = sign(f2);
    vec3 c4 = (p3 < 0.0) ? vec3(1.0, 0.8, 0.0) : vec3(0.9, 0.9, 0.8);
    fragColor = vec4(c4, 1.0);
}
