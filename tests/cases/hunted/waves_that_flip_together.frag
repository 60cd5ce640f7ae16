#version 450
// Two waves along one axis are no checkerboard.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
void main() {
    vec2 p = uv;
    vec2 p1 = p * 1.5;
    float p2 = sign((sin(p1.x * 4.0) * sin(p1.x * 8.0)));
    vec3 c3 = (p2 < 0.0) ? vec3(1.0, 1.0, 1.0) : vec3(0.5, 0.5, 0.5);
    fragColor = vec4(c3, 1.0);
}
