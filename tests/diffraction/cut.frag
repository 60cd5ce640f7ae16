#version 450
// The BRDF in the plane of incidence: columns run from -90 to 90 degrees. Rows 0 to 2 are 450, 550
// and 650 nm at normal incidence, and rows 3 to 5 the same at 30 degrees. Red is the coherence
// window, green the periodic-patch form, and blue the gain.
#include <bandlimit/diffraction.glsl>

layout(binding = 0) uniform sampler2D table;
layout(push_constant) uniform Frame { vec2 resolution; } frame;
layout(location = 0) out vec4 fragColor;

void main() {
    int row = int(gl_FragCoord.y);
    float wavelength = 0.45 + 0.1 * float(row % 3), incidence = radians(30.0 * float(row / 3));
    float angle = radians(180.0 * gl_FragCoord.x / frame.resolution.x - 90.0);
    vec3 toLight = vec3(-sin(incidence), 0, cos(incidence));
    vec3 toEye = vec3(sin(angle), 0, cos(angle));
    fragColor = vec4(
        bl_diffraction_spectral(table, toLight, toEye, 0.04, wavelength, mat2(0.0)),
        bl_diffraction_periodic_spectral(table, toLight, toEye, 0.04, vec2(5), wavelength, mat2(0)),
        bl_diffraction_gain(toLight, toEye, 0.04), 1.0);
}
