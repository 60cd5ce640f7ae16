#version 450
#include "../../../samples/bench/surface.glsl"
// Drifting diamond stars about a pixel across.
vec3 hash(vec2 c) { return fract(sin(c.x * vec3(23.1, 57.7, 81.9) + c.y * vec3(61.3, 29.9, 43.7)) * 2741.3); }
void main() {
    vec2 p = (gl_FragCoord.xy + frame.time * vec2(7.0, 3.0)) / 9.0;
    vec3 star = hash(floor(p));
    vec2 corner = (fract(p) - 0.2 - 0.6 * star.xy) * 9.0 / (0.5 + 0.5 * star.z);
    fragColor = vec4(vec3(max(1.0 - abs(corner.x) - abs(corner.y), 0.0)), 1.0);
}
