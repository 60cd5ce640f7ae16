#version 450
// A ramp that a uniform places stops just at a cell's border.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius1; };
void main() {
    vec2 p = uv * 2.0 - 1.0;
    float f2 = min(p.x, 0.9);
    float p3 = smoothstep(0.0, radius1 + 1.5, f2);
    fragColor = vec4(vec3(floor((1.0 - p3) * 2.0)), 1.0);
}
