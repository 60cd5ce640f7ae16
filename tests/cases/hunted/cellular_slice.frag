#version 450
// A uniform picks a slice of 3D noise, and each slice has its own spread.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 o;
layout(binding = 0) uniform U { float z; };
float hash(vec3 p) { p = fract(p * 0.3183099 + 0.1) * 17.0; return fract(p.x * p.y * p.z * (p.x + p.y + p.z)); }
float noise(vec3 x) {
    vec3 i = floor(x), f = fract(x); float d = 8.0;
    for (int a = -1; a <= 1; a++) for (int b = -1; b <= 1; b++) for (int c = -1; c <= 1; c++) {
        vec3 n = vec3(a, b, c), q = i + n;
        d = min(d, length(n + 0.5 + 0.4 * (vec3(hash(q), hash(q + 31.7), hash(q + 57.3)) - 0.5) - f));
    }
    return d;
}
void main() { o = vec4(vec3(step(noise(vec3(uv * 0.5, z)), 0.4)), 1.0); }
