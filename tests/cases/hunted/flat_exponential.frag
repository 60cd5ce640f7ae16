#version 450
// A slope was followed past where an exponential dies away.
layout(location = 0) in vec2 uv;
layout(location = 1) in float toggle7;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius3; float softness5; };
const float PI = 3.14159265;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float m1; float m1w = fwidth((length(p) - 0.5)) + 1e-5; m1 = 1.0 - smoothstep(-m1w, m1w, (length(p) - 0.5));
    vec2 p2; float p2a = mod(atan(p.y, p.x), 2.0 * PI / 3.0) - PI / 3.0; p2 = length(p) * vec2(cos(p2a), sin(p2a)) - vec2(0.5, 0.0);
    float d4 = 1e3; for (int i = 0; i < 4; i++) d4 = min(d4, distance(p2, 0.5 * vec2(cos(float(i) * 2.0), sin(float(i) * 2.0))) - radius3);
    float m6 = exp(-abs(d4) / softness5);
    vec3 c8 = vec3(0.5 + 0.5 * sign(mix(m1, m6, toggle7)));
    fragColor = vec4(c8, 1.0);
}
