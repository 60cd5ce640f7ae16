#version 450
// A snake whose scales carry rows of fine fingers.
// Run generate.py first: it writes the synthetic height field and its table.
#define BL_DIFFRACTION_ANISOTROPIC
#include "lit.glsl"

void main() {
    vec2 cell = fract(40.0 * uv.x + vec2(10.0, -10.0) * uv.y);
    float seam = step(0.85, max(cell.x, cell.y));
    fragColor = vec4(shade(vec3(0.17, 0.12, 0.08) * (1.0 - 0.6 * seam), 0.04), 1.0);
}
