#version 450
// A ramp shares its tiles with an edge in alpha, which stays hard.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 0.02;
    vec2 p1 = ((p * vec2(5.5, 7.0)) - floor(p * vec2(5.5, 7.0))) - 0.5;
    float d2 = max(abs(p1.x), abs(p1.y)) - 0.3;
    bool c3 = smoothstep(-0.002, 0.002, d2) < 0.5;
    vec3 c4 = vec3(smoothstep(-0.002, 0.002, d2), step(0.0, p.x), 0.7);
    fragColor = c3 ? vec4(c4, 1.0) : vec4(vec3(0.0, 0.0, 1.0), 0.5);
}
