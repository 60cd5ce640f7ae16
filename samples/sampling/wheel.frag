#version 450
// A cart wheel that turns 4.6 times a second. At 60 frames a second each spoke moves almost to the
// next one's place, so the wheel seems to creep backwards. -fbandlimit-time=frame.time:1/60 blurs
// the spokes instead.
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
layout(location = 0) out vec4 fragColor;

const float TAU = 6.28318531, SPOKES = 12.0, TURNS_PER_SECOND = 4.6;

void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - frame.resolution) / frame.resolution.y;
    float radius = length(p);
    float turn = atan(p.y, p.x) / TAU - TURNS_PER_SECOND * frame.time;

    vec3 colour = vec3(0.92, 0.94, 0.96);
    if (radius < 0.8 && fract(SPOKES * turn) < 0.3) colour = vec3(0.45, 0.25, 0.1);
    if (abs(radius - 0.84) < 0.07) colour = vec3(0.15);
    if (abs(radius - 0.84) < 0.04 && fract(turn) < 0.04) colour = vec3(0.95, 0.3, 0.1);
    if (radius < 0.14) colour = vec3(0.3, 0.3, 0.35);
    fragColor = vec4(colour, 1.0);
}
