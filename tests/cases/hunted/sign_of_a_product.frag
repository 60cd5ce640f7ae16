#version 450
// A square touches zero, and leaves the sign of its product alone.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float count2; float amount4; };
const float PI = 3.14159265;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f1 = sin(dot(p, p) * 1.0 * 3.0);
    vec2 p3; float p3a = mod(atan(p.y, p.x), 2.0 * PI / count2) - PI / count2; p3 = length(p) * vec2(cos(p3a), sin(p3a)) - vec2(0.5, 0.0);
    float f5 = p3.y - amount4 * sin(p3.x * 50.0);
    float m6 = 0.5 + 0.5 * f5;
    float m7 = m6 * m6;
    float p8 = f1 * m7;
    vec3 c9 = (0.0 < p8) ? vec3(0.0, 0.0, 0.0) : vec3(0.5, 0.5, 0.5);
    fragColor = vec4(c9, 1.0);
}
