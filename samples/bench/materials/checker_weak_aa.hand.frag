#version 450
#include "../surface.glsl"
// Hand fix: a wider ramp, and a fade.
void main() {
    vec2 p = uv / 20.0, wave = 4.0 * abs(fract(p + 0.25) - 0.5) - 1.0;
    vec2 size = vec2(length(vec2(dFdx(p.x), dFdy(p.x))), length(vec2(dFdx(p.y), dFdy(p.y))));
    vec2 side = clamp(wave * 0.35 / size, -1.0, 1.0) * sqrt(clamp(1.1 - max(size.x, size.y), 0.0, 1.0));
    fragColor = vec4(vec3(mix(0.15, 0.85, 0.5 + 0.5 * side.x * side.y)), 1.0);
}
