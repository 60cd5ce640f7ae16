#version 450
// A sine grating on a sphere: equal spectra on both sides of the highlight.
// Run generate.py first: it writes the synthetic height field and its table.
#include "lit.glsl"

void main() {
    fragColor = vec4(shade(vec3(0.12), 0.04), 1.0);
}
