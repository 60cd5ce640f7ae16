// What the diffraction samples share: the surface, a distant white light and the table.
// -DFULL takes the full evaluation, and -DUNFILTERED ignores the pixel's footprint.
#include <bandlimit/diffraction.glsl>

layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 tangent;
layout(location = 3) in vec3 toEye;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform sampler2D table;
layout(push_constant) uniform Light { vec3 direction; float exposure; } light;

// Diffraction over a diffuse pigment, in linear sRGB. The field's x axis follows the tangent.
vec3 shade(vec3 pigment, float f0) {
    vec3 n = normalize(normal), t = normalize(tangent - n * dot(tangent, n));
    mat3 frame = mat3(t, cross(n, t), n);
    vec3 toLight = normalize(light.direction) * frame, view = normalize(toEye) * frame;
#ifdef UNFILTERED
    mat2 footprint = mat2(0.0);
#else
    mat2 footprint = bl_diffraction_footprint(toLight, view);
#endif
#ifdef FULL
    vec3 xyz = bl_diffraction_full_xyz(table, toLight, view, f0, footprint);
#else
    vec3 xyz = bl_diffraction_xyz(table, toLight, view, f0, footprint);
#endif
    return pigment * (0.3 + max(toLight.z, 0.0)) + light.exposure * bl_diffraction_srgb(xyz);
}
