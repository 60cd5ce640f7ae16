#version 450
#include "../../../samples/bench/surface.glsl"

// A glow that changes sign at a rim, with sparks inside, clamped at the end.
float sparks(vec2 p) {
    vec2 cell = floor(p), at = 0.2 + 0.6 * fract(sin(cell * mat2(3.1, 8.3, 5.9, 2.7)) * 37.0);
    return smoothstep(0.0, distance(fract(p), at), 0.004);
}
void main() {
    vec2 p = (gl_FragCoord.xy - 0.5 * frame.resolution) / frame.resolution.y;
    float rim = 0.45 - length(p), glow = 0.0;
    for (int k = 1; k <= 5; k++) glow += sparks(p * vec2(0.6, 5.0) * float(k) + frame.time);
    fragColor = vec4(clamp(vec3(0.3, 0.7, 1.0) * glow * (1.0 / rim) + vec3(0.6, 0.9, 1.2) * 0.025 / rim, 0.0, 1.0), 1.0);
}
