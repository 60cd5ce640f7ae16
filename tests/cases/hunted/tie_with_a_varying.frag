#version 450
// A plateau ties with a varying, whose interpolation gives it a slope.
layout(location = 0) in vec2 uv;
layout(location = 1) in float rest1;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float frequency2; float level5; float period7; float frequency9; vec3 tint12; vec3 tint13; };
const float amount3 = 1.0;
float fractHash(vec2 c) { vec3 q = fract(c.xyx * 0.1031); q += dot(q, q.yzx + 33.33); return fract((q.x + q.y) * q.z); }
float valueNoise(vec2 q) {
    vec2 c = floor(q), f = fract(q);
    f = f * f * (3.0 - 2.0 * f);
    return mix(mix(fractHash(c), fractHash(c + vec2(1, 0)), f.x),
               mix(fractHash(c + vec2(0, 1)), fractHash(c + 1.0), f.x), f.y);
}
void main() {
    vec2 p = uv * 0.01 * vec2(3.0, 1.0);
    float f4 = sin(p.x * frequency2 + amount3 * 6.0 * valueNoise(p * 2.0));
    float p6 = min(f4, level5);
    vec2 p8 = mod(p + 0.5 * period7, period7) - 0.5 * period7;
    float f10 = sin(dot(p8, p8) * frequency9 * 3.0);
    float p11 = abs((p6 + clamp(f10 * 0.0, 0.0, 1.0)));
    vec3 c14 = (rest1 <= p11) ? tint12 : tint13;
    fragColor.rgb = c14; fragColor.a = 1.0;
}
