#version 450
#include "../../../samples/bench/surface.glsl"

// Slabs with a small turned inlay where they meet.
float square(vec2 q, float margin) {
    vec2 m = smoothstep(margin, margin + 0.004, q) * smoothstep(margin, margin + 0.004, 1.0 - q);
    return m.x * m.y;
}
void main() {
    vec2 q = fract(uv / 3.5), turned = (q - 0.5) * mat2(0.7071, 0.7071, -0.7071, 0.7071) + 0.5;
    vec2 shifted = vec2(q.x < 0.5 ? q.x + 0.5 : q.x - 0.5, q.y < 0.5 ? q.y + 0.5 : q.y - 0.5);
    fragColor = vec4(vec3(square(shifted, 0.03) - square(turned, 0.34)), 1.0);
}
