#version 450
// sign() of a clamp is 0 or 1, and never -1.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 0.02;
    vec3 c1 = vec3(0.5 + 0.5 * sign(clamp(p.x, 0.0, 1.0)));
    vec3 c2 = c1 * 4.0;
    fragColor = vec4(c2, 1.0);
}
