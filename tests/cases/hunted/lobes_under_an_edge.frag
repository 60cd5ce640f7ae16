#version 330
// Samples moved cosines to 1, where narrow lobes have their peaks.
in vec2 uv;
in vec3 normal;
in vec3 toEye;
out vec4 fragColor;
uniform float level1;
uniform vec3 tint2;
uniform int turns3;
uniform float shininess5;
uniform float softness7;
uniform bool flag10;
uniform vec3 tint11;
uniform float nudge12;
uniform float nudge13;
uniform float frequency14;
uniform vec3 tint19;
const float PI = 3.14159265;
vec2 hexagon(vec2 q) { vec2 s = vec2(1.0, 1.7320508), a = mod(q, s) - 0.5 * s, b = mod(q - 0.5 * s, s) - 0.5 * s; return dot(a, a) < dot(b, b) ? a : b; }
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec3 f4 = normalize(normal);
    float l6 = 0.0; for (int i = 0; i < turns3; i++) { vec3 l6l = normalize(vec3(cos(float(i) * 2.0), sin(float(i) * 2.0), 0.6)); l6 += 0.5 * pow(max(0.0, dot(normalize(toEye), reflect(-l6l, f4))), shininess5); }
    float l8; float l8c = clamp(dot(f4, normalize(normalize(vec3(0.5, 0.3, 0.8)) + normalize(toEye))), 0.0, 1.0); float l8a = softness7 * softness7 + 1e-3, l8d = l8c * l8c * (l8a - 1.0) + 1.0; l8 = 0.1 * l8a / (PI * l8d * l8d) * max(dot(normalize(vec3(0.5, 0.3, 0.8)), f4), 0.0);
    vec3 c9 = tint2 * (0.1 + 0.5 * l6) + l8;
    vec2 p15 = hexagon((p - vec2(nudge12, nudge13)) * frequency14);
    float f16 = p15.x * p15.y;
    float m17 = float(((f16 - 0.05 * floor(f16 / 0.05)) / 0.05) < 0.5);
    vec3 c18 = c9; if (flag10) c18 = mix(c18, tint11, m17);
    vec3 c20 = (level1 - dot(vec3(0.3, 0.6, 0.1), c18) < 0.0) ? c18 : tint19;
    fragColor.rgb = c20; fragColor.a = 1.0;
}
