#version 450
#include "../../../samples/bench/surface.glsl"
// A one-pixel border on whole pixels, with a hard test.
float box(vec2 p, vec2 extent, float radius) {
    vec2 q = abs(p) - extent + radius;
    return length(max(q, 0.0)) + min(max(q.x, q.y), 0.0) - radius;
}
void main() {
    vec2 p = gl_FragCoord.xy - 0.5 * frame.resolution;
    float outer = box(p, vec2(60.0, 30.0), 8.0), inner = box(p, vec2(59.0, 29.0), 7.0), d = max(outer, -inner);
    float border = d < 0.0 ? 1.0 : 0.0;
    fragColor = vec4(mix(vec3(0.1), vec3(1.0), border), 1.0);
}
