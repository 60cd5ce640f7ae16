#version 450
#include "../../../samples/bench/surface.glsl"

// A folded solid, marched for a fixed count.
float field(vec3 p) {
    const mat3 twist = mat3(0.8, 0.6, 0.0, -0.48, 0.64, 0.6, 0.36, -0.48, 0.8);
    for (int k = 0; k < 5; k++) p = twist * (abs(p) - exp2(-float(k)));
    return length(p) - 0.07;
}
void main() {
    vec3 d = normalize(vec3((2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y, 2.5)), p = vec3(0.1 * frame.time, 0.0, -6.0);
    for (int k = 0; k < 24; k++) p += d * field(p);
    float lit = (field(p + 0.01 * LIGHT) - field(p)) * 50.0 + 0.5;
    fragColor = vec4(length(p) > 8.0 ? vec3(0.1, 0.2, 0.4) : vec3(lit), 1.0);
}
