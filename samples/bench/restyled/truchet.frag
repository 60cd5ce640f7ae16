#version 450
#include "../surface.glsl"

// A sign for the flip, distance for length, and the ramp the other way round.
void main() {
    vec2 p = surface().p * 0.08, tile = floor(p), at = p - tile - 0.5;
    at.x *= sign(fract(sin(dot(tile, vec2(45.1, 97.3))) * 7919.3) - 0.5);
    float one = distance(at, vec2(0.5)), other = distance(at, vec2(-0.5));
    float ink = 1.0 - smoothstep(0.09, 0.1, min(abs(one - 0.5), abs(other - 0.5)));
    fragColor = vec4(vec3(0.1, 0.2, 0.3) + ink * vec3(0.9, 0.7, 0.3), 1.0);
}
