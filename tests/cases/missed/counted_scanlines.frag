#version 450
#include "../../../samples/bench/surface.glsl"
layout(binding = 0) uniform sampler2D picture;
// Scanlines over a picture. Their count is a uniform.
void main() {
    vec2 st = uv / 500.0;
    float phase = 6.2831853 * st.y * frame.resolution.y;
    fragColor = vec4(texture(picture, st).rgb * (1.0 + 0.8 * sin(phase)), 1.0);
}
