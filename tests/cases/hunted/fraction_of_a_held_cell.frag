#version 450
// A cell stayed at the centre while samples moved the coordinate that it is taken from.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; float level4; vec3 tint8; };
float sineHash(vec2 c) { return fract(sin(dot(c, vec2(12.9898, 78.233))) * 43758.5453); }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p2; vec2 p2c; p2 = modf(p * frequency1, p2c);
    float m3; vec2 m3q = p2 * frequency1; vec2 m3g = abs(fract(m3q - 0.5) - 0.5) / max(fwidth(m3q), vec2(1e-4)); m3 = 1.0 - min(min(m3g.x, m3g.y), 1.0);
    bool c5 = m3 < level4;
    float m6; float m6c = floor(p2.x * 2.0); m6 = step(p2.y, 0.7 * sineHash(vec2(m6c, 1.0)));
    vec3 c7 = mix(vec3(0.0, 0.0, 0.0), vec3(1.0, 1.0, 1.0), m6);
    fragColor = c5 ? vec4(c7, 1.0) : vec4(tint8, 1.0);
}
