#version 450
// A compact disc. Its tracks run in circles, so their spectra lie along a diameter.
// Run generate.py first: it writes the synthetic height field and its table.
#include "lit.glsl"

void main() {
    fragColor = vec4(shade(vec3(0.14), 0.9), 1.0);
}
