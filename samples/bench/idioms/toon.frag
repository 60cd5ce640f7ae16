#version 450
#include "../surface.glsl"

// Light on ripples, cut into four bands.
void main() {
    Surface s = surface();
    vec3 n = normalize(s.n + 0.6 * vec3(sin(s.p.x * 0.3), cos(s.p.y * 0.23), 0.0));
    float band = floor(max(dot(n, LIGHT), 0.0) * 4.0) / 3.0;
    fragColor = vec4(vec3(0.9, 0.5, 0.3) * band, 1.0);
}
