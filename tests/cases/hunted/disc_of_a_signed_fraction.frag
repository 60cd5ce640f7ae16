#version 300 es
// A disc spread into the cells at negative coordinates, which draw none.
precision highp float; precision highp int;
out vec4 fragColor;
uniform vec2 resolution;
const vec3 tint3 = vec3(0.9, 0.9, 0.8);
void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - resolution.xy) / resolution.y;
    vec2 p1; vec2 p1q = p * 16.0; p1 = p1q - vec2(ivec2(p1q)) - 0.5;
    bool c2 = dot(p1, p1) < 0.2;
    vec3 c4 = c2 ? tint3 : vec3(0.0, 0.0, 1.0);
    fragColor = vec4(c4, 1.0);
}
