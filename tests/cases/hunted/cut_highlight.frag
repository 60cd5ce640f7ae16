#version 450
// A highlight is cut at a level that it never passes.
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float level1; vec3 sun2; float shininess3; vec3 tint6; float gain7; };
void main() {
    float l4 = pow(max(dot(reflect(-normalize(sun2), normalize(normal)), normalize(toEye)), 0.0), shininess3);
    float l5 = step(level1, l4);
    fragColor = vec4((0.1 + l5 * tint6 * gain7), 1.0);
}
