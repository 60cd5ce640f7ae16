#version 450
// A wave that has faded does not spread evenly over a few cells.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
const vec3 PALETTE[4] = vec3[4](vec3(0.9, 0.2, 0.1), vec3(0.1, 0.6, 0.2), vec3(0.1, 0.2, 0.9), vec3(1.0, 0.9, 0.6));
void main() {
    vec2 p = uv * 0.02;
    float f2 = sin(atan(p.y, p.x) * 3.0 + length(p) * frequency1);
    int i3 = int(floor(f2 * frequency1));
    vec3 c4 = PALETTE[i3 & 3];
    fragColor = vec4(c4, 1.0);
}
