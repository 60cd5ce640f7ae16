#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// A curve after the edge, so the blend must come last.
void main() {
    vec3 colour = mix(vec3(uv, 0.0) * 0.1, vec3(1.0, uv), step(length(uv - 0.5), 0.3));
    fragColor = vec4(pow(colour, vec3(1.0 / 2.2)), 1.0);
}
