#version 450
#include "../../../samples/bench/surface.glsl"
// Markers: clear outside, then a border, then a fill. The alpha is straight.
void main() {
    vec2 p = mod(gl_FragCoord.xy + 0.3, 26.7) - 13.35;
    float depth = 9.0 - length(p);
    const vec4 BORDER = vec4(1.0, 0.85, 0.3, 1.0), FILL = vec4(0.2, 0.5, 1.0, 1.0);
    fragColor = depth < 0.0 ? vec4(0.0) : depth < 2.0 ? BORDER : FILL;
}
