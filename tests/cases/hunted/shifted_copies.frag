#version 450
// Copies of one grid, whole periods apart, were blended as if they were independent.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
const vec3 PALETTE[4] = vec3[4](vec3(0.9, 0.2, 0.1), vec3(0.1, 0.6, 0.2), vec3(0.1, 0.2, 0.9), vec3(1.0, 0.9, 0.6));
float pattern3(vec2 p) {
    float m2; vec2 m2g = step(fract(p * frequency1), vec2(0.2)); m2 = 1.0 - (1.0 - m2g.x) * (1.0 - m2g.y);
    return m2;
}
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec3 c4 = vec3(0.0, 0.0, 1.0); for (int i = 0; i < 4; i++) c4 = mix(c4, PALETTE[i & 3], pattern3(p - 0.2 * float(i)));
    fragColor = vec4(c4, 1.0);
}
