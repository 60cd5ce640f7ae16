#version 450
// A wave that swings over whole cells was taken for noise once it had faded.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f1 = p.y - 0.5 * sin(p.x * 50.0);
    int i2 = int(f1 * 2.0);
    fragColor = vec4(vec3(float(i2 & 1)), 1.0);
}
