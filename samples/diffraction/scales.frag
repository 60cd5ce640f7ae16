#version 450
// A snake whose scales carry rows of fine fingers.
// Run generate.py first: it writes the synthetic height field and its table.
#include "lit.glsl"

void main() {
    fragColor = vec4(shade(vec3(0.07, 0.05, 0.03) * (1.0 - 0.6 * step(0.85, max(fract(60.0 * uv.x + 14.0 * uv.y), fract(60.0 * uv.x - 14.0 * uv.y)))), 0.04), 1.0);
}
