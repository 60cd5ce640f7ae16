#version 450
#include "../../../samples/bench/surface.glsl"
// Staggered tiles; a loop over the outline returns early in a gap.
const vec2 SIZE = vec2(30.0, 15.0);
const vec2 OUTLINE[4] = vec2[](vec2(0, 0), vec2(30, 0), vec2(30, 15), vec2(0, 15));
bool inGap(vec2 p, vec2 origin) {
    for (int i = 0; i < 4; i++) {
        vec2 a = origin + OUTLINE[i], side = origin + OUTLINE[(i + 1) % 4] - a, to = p - a;
        if (abs(side.x * to.y - side.y * to.x) / length(side) < 0.4) return true;
    }
    return false;
}
void main() {
    float row = floor(uv.y / SIZE.y), shift = mod(row, 2.0) / 2.0, column = floor(uv.x / SIZE.x - shift);
    if (inGap(uv, vec2(column + shift, row) * SIZE)) { fragColor = vec4(0.05, 0.05, 0.05, 1.0); return; }
    int kind = int(3.0 * fract(sin(column * 17.3 + row * 41.7) * 913.7));
    fragColor = vec4(vec3(0.85, 0.8, 0.7) - 0.08 * float(kind), 1.0);
}
