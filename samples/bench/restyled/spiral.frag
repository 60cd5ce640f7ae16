#version 450
#include "../surface.glsl"

// A sine and a ternary for the stripes.
void main() {
    vec2 p = (gl_FragCoord.xy - 0.5 * frame.resolution) * (2.0 / frame.resolution.y);
    float depth = 3.1 * inversesqrt(dot(p, p));
    bool lit = sin(23.0 * atan(p.y, p.x) + 6.2831853 * (depth + frame.time)) < 0.0;
    fragColor = vec4(lit ? vec3(1.0, 0.7, 0.4) * (0.6 + 0.4 * sin(8.7 * depth)) : vec3(0.0), 1.0);
}
