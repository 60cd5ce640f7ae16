#version 450
#include "../../../samples/bench/surface.glsl"
// An ellipse, a box and a pentagon, each cut by step.
float inside(float d) { return step(d, 1.0); }
void main() {
    vec2 p = mat2(0.98, 0.2, -0.2, 0.98) * (gl_FragCoord.xy - 0.5 * frame.resolution) / frame.resolution.y;
    vec2 box = abs(p) / vec2(0.15, 0.3), q = p - vec2(0.45, 0.0);
    float angle = atan(q.x, q.y), wedge = 6.2831853 / 5.0;
    float sum = inside(length((p + vec2(0.45, 0.0)) / vec2(0.2, 0.33))) + inside(max(box.x, box.y))
              + inside(cos(floor(0.5 + angle / wedge) * wedge - angle) * length(q) / 0.18);
    fragColor = vec4(vec3(sum), 1.0);
}
