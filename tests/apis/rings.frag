#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;

// Edges of every direction in red and green, and a ramp in blue.
void main() {
    vec2 side = step(0.5, fract(vec2(13.1, 9.7) * length(uv - vec2(0.47, 0.52))));
    colour = vec4(side, uv.y, 1);
}
