#version 450
// The BRDF in white light, around the normal out to `reach` in x and y. MATERIAL is the call.
#include <bandlimit/diffraction.glsl>

layout(binding = 0) uniform sampler2D table;
layout(push_constant) uniform Frame { vec2 resolution; float reach; } frame;
layout(location = 0) out vec4 fragColor;

#define FAST bl_diffraction(table, toLight, toEye, 0.04)
#define FULL bl_diffraction_full(table, toLight, toEye, 0.04)
#define PERIODIC bl_diffraction_periodic(table, toLight, toEye, 0.04, vec2(8.0))

void main() {
    vec2 at = frame.reach * (2.0 * gl_FragCoord.xy / frame.resolution - 1.0);
    vec3 toLight = vec3(0, 0, 1), toEye = vec3(at, sqrt(max(1.0 - dot(at, at), 0.0)));
    fragColor = vec4(MATERIAL, 1.0);
}
