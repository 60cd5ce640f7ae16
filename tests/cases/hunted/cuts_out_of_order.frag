#version 450
// One cut of a pattern faded, and the other did not.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius1; float frequency2; float count6; };
void main() {
    vec2 p = uv * 0.01 * 2.0 - 1.0;
    float f3 = sin(p.x * frequency2) * sin(p.y * frequency2);
    float m4 = step(radius1, f3) - step(0.2, f3);
    float m5 = m4 * m4;
    float m7 = floor(m5 * count6) / count6;
    fragColor = vec4(vec3(m7), 1.0);
}
