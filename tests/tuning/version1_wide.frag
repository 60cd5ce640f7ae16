#version 450
// Every operation of the graph, and the ways in which the lifter and the simplifier reach them.
layout(location = 0) in vec2 uv;
layout(location = 1) flat in int layer;
layout(location = 0) out vec4 fragColor;
layout(location = 1) out vec4 idioms;
layout(push_constant) uniform Frame { mat2 turn; float time; int turns; } frame;
layout(binding = 0) uniform sampler2D image;
layout(constant_id = 0) const float GAIN = 2.0;

const float SHADES[10] = float[](0.1, 0.9, 0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.0, 1.0);

float smooth_maths(vec2 p) {
    float a = sqrt(abs(p.x)) + inversesqrt(1.0 + dot(p, p)) - pow(abs(p.y), 1.5) / GAIN;
    float b = exp(-a) * exp2(p.x) + log(2.0 + a * a) - log2(3.0 + p.y * p.y) + tanh(a);
    float c = tan(p.x) + asin(sin(a)) + acos(cos(b)) + atan(b) + atan(p.y, p.x);
    return mix(min(a, b), max(b, c), smoothstep(0.2, 0.7, normalize(p).x));
}

float jumps(vec2 p) {
    float a = floor(p.x) + ceil(p.y) + trunc(p.x) + round(p.y) + mod(p.x, 3.0) + sign(p.y);
    if (a == 2.0 || (p.x <= 0.5 && !(p.y < 0.1))) return p.x - floor(p.x);
    return clamp(20.0 * p.y, 0.0, 1.0) * step(0.3, a);
}

float integers(vec2 p) {
    int i = int(p.x) * 3 - layer;
    uint u = uint(p.y) + floatBitsToUint(floor(p.x));
    u = (u << 3 ^ u >> 5 | u / 7u) & u % 11u;
    i = (i / 3 + i % 5) >> 1;
    return SHADES[u % 10u] + (i == 2 ? float(u) : i < 0 && u < 4u ? float(i) : uintBitsToFloat(u));
}

float loops(vec2 p) {
    for (int i = 0; i < 2; i++) p = abs(p) - 0.4;
    for (int i = 0; i < frame.turns && length(p) < 9.0; i++) p = frame.turn * p;
    return p.x;
}

void main() {
    vec2 p = frame.turn * uv + 0.01 * gl_FragCoord.xy;
    float lookups = texture(image, fract(p)).r + dFdx(p.x) * dFdyFine(p.y) * p.x;
    fragColor = vec4(smooth_maths(p), jumps(p), integers(p), loops(p) + lookups);

    vec2 tile = fract(uv) - 0.5;
    idioms.x = sqrt(0.1 + step(length(tile), 0.4) * uv.x);
    idioms.y = step(length(tile), 0.05);
    idioms.z = step(length(tile), frame.time);
    idioms.w = fract(sin(dot(floor(uv), vec2(3.7, 9.1))) * 917.3);
}
