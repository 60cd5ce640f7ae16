#version 450
// Layers that are turned alike and shifted were taken to be independent.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float angle1; };
mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
const vec3 PALETTE[4] = vec3[4](vec3(0.9, 0.2, 0.1), vec3(0.1, 0.6, 0.2), vec3(0.1, 0.2, 0.9), vec3(1.0, 0.9, 0.6));
float pattern5(vec2 p) {
    vec2 p2 = (rotate(angle1) * p) * 2.0;
    float f3 = p2.y - 2.7 * 0.2;
    int i4 = int(f3 * 5.0);
    return float(i4 & 1);
}
void main() {
    vec2 p = gl_FragCoord.xy / resolution.xy;
    vec3 c6 = vec3(0.9, 0.9, 0.8); for (int i = 0; i < 5; i++) c6 = mix(c6, PALETTE[i & 3], pattern5(p - 0.2 * float(i)));
    fragColor = vec4(c6, 1.0);
}
