#version 450
#include "../../../samples/bench/surface.glsl"

// Alternate tiles are turned by a branch.
void main() {
    vec2 g = uv / 5.0, q = fract(g) - 0.5;
    float turn = mod(floor(g.x), 2.0) + 2.0 * mod(floor(g.y), 2.0);
    if (turn == 1.0) q = vec2(q.y, -q.x);
    else if (turn == 2.0) q = vec2(-q.y, q.x);
    else if (turn == 3.0) q = -q;
    fragColor = vec4(vec3(q.x < q.y ? 1.0 : 0.0), 1.0);
}
