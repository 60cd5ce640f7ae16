#version 450
// A sample moved the squared distance to the light down to 0, and divided by it.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float softness2; vec3 tint4; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec3 f1 = normalize(vec3(0.2 * cos(p * 12.0 * 2.0), 1.0));
    float l3; vec3 l3l = vec3(vec2((-0.15), 0.1) - p, 0.5); l3 = max(dot(f1, normalize(l3l)), 0.0) * (1.0 - smoothstep(0.1, 0.1 + softness2, 1.0 - normalize(l3l).z)) / dot(l3l, l3l) * 0.25;
    vec3 c5 = 0.1 + l3 * tint4 * 4.0;
    fragColor = vec4(c5, 1.0);
}
