#version 450
// A colour far past 0 and 1 is blended by a varying alpha.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
const vec3 tint2 = vec3(1.0, 0.3, 0.1);
const vec3 PALETTE[4] = vec3[4](vec3(0.9, 0.2, 0.1), vec3(0.1, 0.6, 0.2), vec3(0.1, 0.2, 0.9), vec3(1.0, 0.9, 0.6));
float pattern4(vec2 p) {
    float f3 = sin(dot(p, p) * 1.0 * 3.0);
    return fract(f3 * 2.0);
}
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f1 = sin(dot(p, p) * 1.0 * 3.0);
    vec3 c5 = tint2; for (int i = 0; i < 4; i++) c5 = c5 + (PALETTE[i & 3] - c5) * pattern4(p - 0.2 * float(i));
    vec3 c6 = (c5 - 0.5) * 20.0 + 0.5;
    vec3 c7 = (0.5 < dot(c6, vec3(0.3, 0.6, 0.1))) ? c6 : vec3(1.0, 0.3, 0.1);
    if (fract(f1 * 2.0) < 0.0) discard; fragColor = vec4(c7, fract(f1 * 2.0));
}
