#version 450
// A pattern shares its phase with an edge in alpha, which stays hard.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1; vec2 p1q = p * 8.0; p1q.x += 0.5 * mod(floor(p1q.y), 2.0); p1 = fract(p1q) - 0.5;
    float f2 = p1.x + p1.y;
    bool c3 = abs(f2) < 0.2;
    vec3 c4; if (max(0.0, 1.0 - abs(f2) / 0.2) < 0.1) c4 = vec3(1.0, 0.3, 0.1); else if (max(0.0, 1.0 - abs(f2) / 0.2) < 0.0) c4 = vec3(0.1, 0.1, 0.15); else c4 = vec3(0.0, 0.0, 0.0);
    fragColor = c3 ? vec4(c4, 1.0) : vec4(vec3(1.0, 0.0, 0.0), 0.0);
}
