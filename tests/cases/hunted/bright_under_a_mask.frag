#version 450
// A mask seemed to be zero, so the colour under it seemed within range.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 0.01 * 2.0 - 1.0;
    float f1 = sin(p.x * 50.0) * sin(p.y * 50.0);
    float p2 = min(f1, 0.0);
    vec3 c3 = vec3(0.5 + 0.5 * sign(p2));
    vec3 c4 = (c3 - 0.5) * 8.0 + 0.5;
    fragColor = vec4(c4, 1.0) * clamp(clamp(1.0 - length(p) * 4.0, 0.0, 1.0), 0.0, 1.0);
}
