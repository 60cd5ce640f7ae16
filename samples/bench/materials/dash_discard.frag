#version 450
#include "../surface.glsl"
// Dashed lines on the ground; the gaps are discarded.
void main() {
    float along = uv.y / 8.0, across = abs(mod(uv.x, 20.0) - 10.0);
    if (across > 2.0 || fract(along) > 0.6) discard;
    fragColor = vec4(1.0, 0.8, 0.2, 1.0);
}
