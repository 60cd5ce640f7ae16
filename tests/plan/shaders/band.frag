#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;

// A hairline made of two bounds on one value, which are not independent.
void main() {
    float along = uv.x + 0.3 * uv.y;
    fragColor = vec4(vec3(step(0.6, along) * step(along, 0.603)), 1.0);
}
