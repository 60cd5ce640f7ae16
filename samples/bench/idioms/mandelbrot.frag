#version 450
#include "../surface.glsl"

// An escape count.
void main() {
    vec2 c = (gl_FragCoord.xy / frame.resolution.y - vec2(1.0, 0.5)) * 2.2, z = vec2(0.0);
    int turns = 0;
    for (; turns < 40 && dot(z, z) < 4.0; turns++) z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + c;
    fragColor = vec4(0.5 + 0.5 * cos(0.5 * float(turns) + vec3(0.0, 0.6, 1.0)), 1.0);
}
