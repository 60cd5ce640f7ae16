#version 450
#include "../surface.glsl"

// Rays and a disc in polar coordinates.
void main() {
    vec2 p = (gl_FragCoord.xy - 0.5 * frame.resolution) / frame.resolution.y;
    float ray = step(0.0, sin(48.0 * atan(p.y, p.x) + frame.time));
    vec3 colour = mix(vec3(0.8, 0.1, 0.1), vec3(1.0, 0.9, 0.6), ray);
    if (length(p) < 0.06) colour = vec3(1.0);
    fragColor = vec4(sqrt(colour * (1.0 - 0.6 * dot(p, p))), 1.0);
}
