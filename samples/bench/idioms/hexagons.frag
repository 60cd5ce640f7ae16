#version 450
#include "../surface.glsl"

// A hexagonal lattice with soft borders.
void main() {
    Surface s = surface();
    const vec2 size = vec2(1.0, 1.7320508);
    vec2 p = s.p * 0.1, a = mod(p, size) - 0.5 * size, b = mod(p - 0.5 * size, size) - 0.5 * size;
    vec2 q = abs(dot(a, a) < dot(b, b) ? a : b);
    float border = smoothstep(0.42, 0.45, max(q.x, dot(q, 0.5 * size)));
    fragColor = vec4(mix(vec3(0.95, 0.7, 0.15), vec3(0.1), border) * diffuse(s), 1.0);
}
