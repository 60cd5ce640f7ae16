#version 450
// A level that comes as a varying was taken for a coordinate.
layout(location = 0) in vec2 uv;
layout(location = 1) in float level2;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec3 tint5; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1 = mod(p + 0.5 * 0.1, 0.1) - 0.5 * 0.1;
    float f3 = cos(p1.x * 8.0) - level2;
    int i4 = int(f3 * 8.0);
    vec3 c6; switch (i4) { case 0: c6 = vec3(0.1, 0.1, 0.15); break; case 1: case -1: c6 = tint5; break; default: c6 = vec3(1.0, 0.0, 0.0); }
    fragColor = vec4(c6, 1.0);
}
