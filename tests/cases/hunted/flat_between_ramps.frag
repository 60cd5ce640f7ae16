#version 450
// A slope was followed past the flat that two ramps add up to.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1 = smoothstep(0.1 - 0.2, 0.1, p.x) - smoothstep(0.1, 0.1 + 0.2, p.x);
    vec3 c2 = (mix(step(0.0, p.x), m1, 1.0) < 0.0) ? vec3(0.5, 0.5, 0.5) : vec3(1.0, 0.3, 0.1);
    fragColor = vec4(c2, 1.0);
}
