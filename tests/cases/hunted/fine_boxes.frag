#version 450
// Tiles of a uniform's size are finer than the pixels.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float radius2; float thickness3; };
float box(vec2 q, vec2 b) { vec2 d = abs(q) - b; return length(max(d, 0.0)) + min(max(d.x, d.y), 0.0); }
void main() {
    vec2 p = gl_FragCoord.xy / resolution.xy;
    vec2 p1; vec2 p1q = p * 30.0; p1 = p1q - vec2(ivec2(p1q)) - 0.5;
    float d4 = box(p1, vec2(radius2)) - thickness3;
    vec3 c5 = mix(mix(vec3(0.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), 1.0 - smoothstep(0.0, 0.02, d4)), vec3(1.0, 0.8, 0.0), step(abs(d4), 0.01));
    fragColor = vec4(c5, 1.0);
}
