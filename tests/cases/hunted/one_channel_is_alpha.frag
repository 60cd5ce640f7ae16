#version 450
// One channel equals alpha and the others do not, so the colour is not premultiplied.
layout(location = 0) in vec2 uv;
layout(location = 1) in float level9;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; float radius3; float frequency5; float thickness7; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p2; vec2 p2q = p * frequency1; p2 = p2q - floor(p2q + 0.5);
    float d4 = length(max(vec2(0.0), abs(p2) - radius3));
    vec2 p6; vec2 p6c; p6 = modf(p * frequency5, p6c);
    float m8; vec2 m8g = step(fract(p6 * frequency5), vec2(thickness7)); m8 = 1.0 - (1.0 - m8g.x) * (1.0 - m8g.y);
    vec3 c10 = vec3((1.0 - step(d4, 0.0)), m8, level9);
    fragColor = vec4(c10, clamp((1.0 - step(d4, 0.0)), 0.0, 1.0));
}
