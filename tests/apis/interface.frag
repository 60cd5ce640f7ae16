#version 450
// One of each thing that a target binds or computes in a way of its own.
layout(location = 3) in vec2 uv;
layout(location = 1) flat in vec3 normal;
layout(location = 0) out vec4 colour;
layout(set = 1, binding = 2) uniform Material {
    vec3 tint;
    float gain;
    mat2 turn;
    float steps[3];
    ivec2 counts;
} material;
layout(push_constant) uniform Push { float lift; } push;

void main() {
    if (gl_FragCoord.x < 15.0) discard;
    vec2 p = material.turn * uv * vec2(material.counts);
    vec2 side = vec2(greaterThan(fract(p), vec2(0.5)));
    float band = material.steps[int(mod(p.x, 3.0))];
    vec3 base = gl_FrontFacing ? material.tint : normal * 0.5 + 0.5;
    colour = vec4(base * material.gain * mix(side.x, side.y, band) + push.lift * normal, 1);
    colour.b += gl_FragCoord.w + 0.2 * gl_FragCoord.z + 0.004 * gl_FragCoord.y - 0.3;
}
