#version 450
// Noise cut by an edge that the shader softens with fwidth. The noise itself aliases far away.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;

float luck(vec2 c) { return fract(sin(dot(c, vec2(41.3, 17.9))) * 2917.7); }

float cloud(vec2 p) {
    vec2 c = floor(p), f = smoothstep(0.0, 1.0, p - c);
    return mix(mix(luck(c), luck(c + vec2(1, 0)), f.x), mix(luck(c + vec2(0, 1)), luck(c + 1.0), f.x), f.y);
}

void main() {
    vec2 p = uv / 5.0;
    float height = cloud(p + 1.5 * cloud(0.7 * p + frame.time)) + 0.5 * cloud(2.3 * p) - 0.75, soft = 0.7 * fwidth(height);
    fragColor = vec4(mix(vec3(0.1, 0.3, 0.1), vec3(0.9, 0.8, 0.5), smoothstep(-soft, soft, height)), 1.0);
}
