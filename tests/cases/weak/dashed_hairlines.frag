#version 450
#include "../../../samples/bench/surface.glsl"

// Overlapping polygons folded by angle, filled and then outlined.
float polygon(vec2 p, float sides) {
    float sector = 6.2831853 / sides, a = atan(p.y, p.x);
    return length(p) * cos(a - sector * floor(a / sector + 0.5));
}
void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y;
    float paper = 1.0, ink = 0.0;
    for (int k = 0; k < 8; k++) {
        float d = polygon(p - 0.35 * vec2(cos(0.785 * float(k)), sin(0.785 * float(k))), 4.0);
        paper += step(d, 0.3);
        ink += clamp(step(0.294, d) - step(0.306, d), 0.0, 1.0);
    }
    fragColor = vec4(vec3(paper * (1.0 - ink)), 1.0);
}
