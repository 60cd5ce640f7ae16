#version 300 es
// WebGL 2. The scene decides what a varying holds.
precision highp float;
in vec2 vUv;
out vec4 colour;

void main() {
    vec2 cell = fract(vUv / 12.0) - 0.5;
    float spot = step(length(cell), 0.33);
    colour = vec4(mix(vec3(0.75, 0.12, 0.2), vec3(1.0, 0.96, 0.9), spot), 1.0);
}
