#version 450
// A root cancels the value whose square it reads, so samples must not move the two apart.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { float radius1; };
void main() {
    vec2 p = uv * 0.02;
    vec3 c2; vec3 c2d = normalize(vec3(p, 1.5)); float c2b = 2.0 * c2d.z; float c2h = c2b * c2b - 4.0 + 4.0 * radius1, c2t = c2h < 0.0 ? -1.0 : c2b - sqrt(c2h); c2 = c2t > 0.0 ? 0.5 + 0.5 * (c2d * c2t - vec3(0, 0, 2)) : vec3(0.1, 0.3, 0.9);
    fragColor = vec4(c2, 1.0);
}
