#version 450
// A blazed grating on a torus: one first order takes most of the light.
// Run generate.py first: it writes the synthetic height field and its table.
#include "lit.glsl"

void main() {
    fragColor = vec4(shade(vec3(0.2, 0.16, 0.1), 0.9), 1.0);
}
