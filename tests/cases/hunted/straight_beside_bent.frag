#version 450
// Fine straight bands beat with the samples, though another pattern bends.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
const float PI = 3.14159265;
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
void main() {
    vec2 p = uv - 0.5;
    vec2 p1 = hexagon(p * 20.0);
    float f2 = p1.y - 12.5 * 0.2;
    bool c3 = mod(floor(f2 * 20.0), 2.0) == 0.0;
    vec2 p4; float p4a = mod(atan(p.y, p.x), 2.0 * PI / 2.0) - PI / 2.0; p4 = length(p) * vec2(cos(p4a), sin(p4a)) - vec2(0.5, 0.0);
    float p5 = c3 ? (p4.y - 0.3 * sin(p4.x * 20.0)) : 1.0;
    vec3 c6 = mix(vec3(1.0, 0.0, 0.0), vec3(0.9, 0.9, 0.8), step(1.0, p5));
    fragColor = vec4(c6, 1.0);
}
