#version 450
#include "../surface.glsl"
#include "noise.glsl"

float corner(vec2 cell, vec2 offset) {
    vec2 gradient = vec2(hash(cell), hash(cell + 31.0)) - 0.5;
    float weight = max(0.5 - dot(offset, offset), 0.0);
    return weight * weight * weight * dot(gradient, offset);
}

float simplex(vec2 p) {
    const float SKEW = 0.3660254, UNSKEW = 0.2113249;
    vec2 cell = floor(p + (p.x + p.y) * SKEW), a = p - cell + (cell.x + cell.y) * UNSKEW;
    vec2 side = a.x > a.y ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    return 50.0 * (corner(cell, a) + corner(cell + side, a - side + UNSKEW) +
                   corner(cell + 1.0, a - 1.0 + 2.0 * UNSKEW));
}

// Three octaves of noise on a grid of triangles.
void main() {
    Surface s = surface();
    float n = simplex(s.p * 0.05) + 0.6 * simplex(s.p * 0.13) + 0.4 * simplex(s.p * 0.31);
    fragColor = vec4(mix(vec3(0.1, 0.2, 0.5), vec3(1.0), 0.5 + 0.4 * n) * diffuse(s), 1.0);
}
