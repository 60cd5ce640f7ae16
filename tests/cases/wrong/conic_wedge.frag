#version 450
#include "../../../samples/bench/surface.glsl"
// A conic gradient with a steep ramp across its seam.
void main() {
    vec2 p = mat2(0.97, 0.243, -0.243, 0.97) * (gl_FragCoord.xy - 0.5 * frame.resolution);
    float angle = atan(p.y, p.x);
    if (angle < 0.0) angle += 6.2831853;
    float turn = angle / 6.2831853;
    if (turn > 0.999) turn = 0.999 * (1.0 - turn) / 0.001;
    fragColor = vec4(mix(vec3(1.0, 0.9, 0.1), vec3(0.1, 0.1, 0.7), turn), 1.0);
}
