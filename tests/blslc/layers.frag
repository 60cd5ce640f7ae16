#version 450
// A shader of any size: -DLAYERS='LAYER(1.0) LAYER(2.0)' paints two layers.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 colour;

vec3 paint(vec3 below, float n) {
    vec2 p = mat2(cos(n), sin(n), -sin(n), cos(n)) * uv * (5.0 + n);
    float hash = fract(sin(dot(floor(p), vec2(17.1, 41.3 + n))) * 9173.7);
    float disc = step(length(fract(p) - 0.5), 0.2 + 0.002 * n);
    float stripe = step(fract(p.x * 3.0 + n), 0.3);
    return mix(below, vec3(hash, stripe, 0.5 + 0.5 * sin(p.y * n)), 0.5 * disc);
}

#define LAYER(n) colour.rgb = paint(colour.rgb, n);

void main() {
    colour = vec4(0.0, 0.0, 0.0, 1.0);
    LAYERS
}
