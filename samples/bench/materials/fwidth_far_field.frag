#version 450
#include "../surface.glsl"

// An edge softened by fwidth of a wrapped distance.
void main() {
    float ring = abs(length(fract(uv / 6.0) - 0.5) - 0.3);
    fragColor = vec4(vec3(smoothstep(0.05, 0.05 + fwidth(ring), ring)), 1.0);
}
