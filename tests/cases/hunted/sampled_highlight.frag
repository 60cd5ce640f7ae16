#version 450
// A sample's cosine must not pass 1 under a high power.
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 toEye;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec3 sun3; vec3 sun6; vec3 tint9; };
const float PI = 3.14159265;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p1 = vec2(atan(p.y, p.x) / PI, length(p));
    vec3 f2 = normalize(vec3(0.2 * cos(p1 * 7.3 * 2.0), 1.0));
    float l4 = max(dot(f2, normalize(sun3)), 0.0);
    bool c5 = 0.2 < l4;
    float l7; vec3 l7l = normalize(sun6); l7 = 0.0; if (dot(normalize(normal), l7l) > 0.0) l7 = pow(max(dot(normalize(normal), normalize(l7l + normalize(toEye))), 0.0), 500.0);
    vec3 c8 = vec3(0.1, 0.3, 0.9) * (0.1 + 0.5 * max(normalize(normal).z, 0.0)) + l7;
    vec3 c10 = c5 ? c8 : tint9;
    fragColor = vec4(c10, 1.0);
}
