#version 450
// A product that rests on zero dips there between four probes that agree.
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec3 sun4; float softness5; };
const float PI = 3.14159265;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1 = p - vec2((-0.4), 0.1);
    vec2 p2 = fract(p1 * vec2(8.0, 3.0)) - 0.5;
    vec3 f3 = normalize(vec3(p2, sqrt(max(1.0 - dot(p2, p2), 0.01))));
    float l6; float l6c = clamp(dot(f3, normalize(normalize(sun4) + normalize(toEye))), 0.0, 1.0); float l6a = softness5 * softness5 + 1e-3, l6d = l6c * l6c * (l6a - 1.0) + 1.0; l6 = 0.1 * l6a / (PI * l6d * l6d) * max(dot(f3, normalize(sun4)), 0.0);
    fragColor = vec4(vec3(float(0.0 < l6)), 1.0);
}
