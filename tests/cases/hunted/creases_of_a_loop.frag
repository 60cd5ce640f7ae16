#version 450
// A slope was followed past the creases that a loop made in a tile.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { int turns1; };
void main() {
    vec2 p = uv * 0.02;
    float d2 = 1e3; for (int i = 0; i < turns1; i++) d2 = min(d2, distance((abs(mod(p * 2.0, 2.0) - 1.0) - 0.5), 0.5 * vec2(cos(float(i) * 2.0), sin(float(i) * 2.0))) - 0.15);
    float p3 = max(-d2, 0.0);
    vec3 c4 = (p3 < 0.2) ? vec3(1.0, 0.0, 0.0) : vec3(0.5, 0.5, 0.5);
    fragColor = vec4(c4, 1.0);
}
