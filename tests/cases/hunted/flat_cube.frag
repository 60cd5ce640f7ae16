#version 450
// A slope was followed through a flat that a product makes.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float p1 = (p.x * p.x * p.x) * step(0.0, p.x);
    vec3 c2 = (p1 < 0.0) ? vec3(0.2, 0.8, 0.3) : vec3(0.0, 0.0, 1.0);
    fragColor = vec4(c2, 1.0);
}
