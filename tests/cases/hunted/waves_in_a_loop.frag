#version 450
// A loop of unknown length hides how fine its waves are.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { int turns1; float frequency3; float shininess4; };
mat2 rotate(float a) { float c = cos(a), s = sin(a); return mat2(c, -s, s, c); }
float pattern6(vec2 p) {
    float f2 = sin(atan(p.y, p.x) * 3.0 + length(p) * 6.0);
    float m5 = pow(max(cos(f2 * frequency3), 0.0), shininess4);
    return m5;
}
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m7 = 0.0; for (int i = 0; i < turns1; i++) m7 = m7 + 0.3 * pattern6(rotate(float(i)) * p);
    vec3 c8 = step(vec3(0.5, 0.5, 0.0), vec3(m7));
    fragColor = vec4(c8, 1.0);
}
