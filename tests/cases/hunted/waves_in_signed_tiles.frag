#version 450
// A wave starts at zero on the border of each tile.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency1; };
void main() {
    vec2 p = uv * 0.01 * 0.02;
    vec2 p2; vec2 p2c; p2 = modf(p * frequency1, p2c);
    float p3 = sin(p2.x * 3.0) * sin(p2.y * 3.0) * 1.0;
    vec3 c4 = vec3(0.5 + 0.5 * sign(p3));
    fragColor = vec4(c4, 1.0);
}
