#version 450
// Two cuts of one value were taken to be independent, as one level is a varying.
layout(location = 0) in vec2 uv;
layout(location = 1) in float radius4;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    vec2 p2; vec2 p2q = p * frequency1; p2 = p2q - floor(p2q + 0.5);
    float f3 = dot(p2, p2);
    vec3 c5 = vec3(0.0, 0.0, 0.0) - (step(0.1, f3) - step(radius4, f3)) * 1.5;
    fragColor = vec4(c5, 1.0);
}
