#version 450
// A quotient keeps the sign of its dividend.
layout(location = 0) in float thickness1;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float frequency2; };
void main() {
    vec2 p = gl_FragCoord.xy / resolution.xy;
    vec2 p3 = abs(mod(p * frequency2, 2.0) - 1.0) - 0.5;
    float d4 = length(p3) - 0.25;
    float m5 = thickness1 / (abs(d4) + 0.01);
    vec3 c6 = mix(vec3(1.0, 1.0, 1.0), vec3(0.1, 0.3, 0.9), step(0.0, m5));
    fragColor = vec4(c6, 1.0);
}
