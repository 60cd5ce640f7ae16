#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// A switch on a cell, and a table too long for selects.
const float SHADES[12] = float[](0.1, 0.9, 0.3, 0.7, 0.0, 1.0, 0.2, 0.8, 0.5, 0.05, 0.6, 0.4);

void main() {
    int stripe = int(uv.x * 23.3 + uv.y * 7.1);
    float red = 0.0;
    switch (stripe % 3) {
    case 0: red = 1.0; break;
    case 1: red = 0.4;
    }
    fragColor = vec4(red, SHADES[stripe % 12], 0.0, 1.0);
}
