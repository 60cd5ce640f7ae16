#version 450
// Bump mapping: the normal leans with the slope of a height field, here sin(u) sin(v).
#include "lighting.glsl"

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 tangent;
layout(location = 3) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() {
    vec2 phase = 6.2831853 * uv * vec2(90.0, 36.0);
    vec2 slope = 0.5 * cos(phase) * sin(phase.yx);
    vec3 n = normalize(normal), t = normalize(tangent);
    vec3 bumped = n - slope.x * t - slope.y * cross(n, t);
    fragColor = vec4(shade(bumped, toEye, vec3(0.55, 0.36, 0.1), 60.0), 1.0);
}
