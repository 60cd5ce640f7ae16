#version 450
// A slope was followed past a highlight's peak.
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 toEye;
layout(location = 2) in float gain6;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec3 sun1; float count3; vec3 tint5; };
void main() {
    float l2 = pow(max(dot(reflect(-normalize(sun1), normalize(normal)), normalize(toEye)), 0.0), 100.0);
    float l4 = floor(l2 * count3) / count3;
    vec3 c7 = 0.1 + l4 * tint5 * gain6;
    fragColor = vec4(c7, 1.0);
}
