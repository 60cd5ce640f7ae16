#version 450
#include "../surface.glsl"

// Rounded boxes with an outline, on the screen.
void main() {
    vec2 p = mod(gl_FragCoord.xy + 0.2 * gl_FragCoord.yx, vec2(61.0, 37.0)) - vec2(30.5, 18.5);
    vec2 q = abs(p) - vec2(16.0, 5.0);
    float d = length(max(q, 0.0)) + min(max(q.x, q.y), 0.0) - 8.0;
    vec3 colour = mix(vec3(0.1), vec3(0.2, 0.5, 0.9), step(d, 0.0));
    fragColor = vec4(mix(colour, vec3(1.0), step(abs(d), 1.2)), 1.0);
}
