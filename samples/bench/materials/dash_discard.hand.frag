#version 450
#include "../surface.glsl"
// Hand fix: the square wave integrated over the pixel, as alpha.
void main() {
    float along = uv.y / 8.0, across = abs(mod(uv.x, 20.0) - 10.0);
    float w = fwidth(along), a = along + 0.5 * w, b = along - 0.5 * w, s = fwidth(uv.x);
    float dash = (0.6 * (floor(a) - floor(b)) + min(fract(a), 0.6) - min(fract(b), 0.6)) / w;
    float line = clamp((min(across + 0.5 * s, 2.0) - max(across - 0.5 * s, -2.0)) / s, 0.0, 1.0);
    fragColor = vec4(1.0, 0.8, 0.2, dash * mix(line, 0.2, smoothstep(10.0, 20.0, s)));
}
