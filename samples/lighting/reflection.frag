#version 450
// A mirror: the reflected view ray looks up a cube map.
layout(binding = 0) uniform samplerCube sky;
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() {
    vec3 n = normalize(normal), view = normalize(toEye);
    float grazing = pow(1.0 - clamp(dot(n, view), 0.0, 1.0), 5.0);
    vec3 metal = mix(vec3(0.9, 0.85, 0.75), vec3(1.0), grazing);
    fragColor = vec4(metal * texture(sky, reflect(-view, n)).rgb, 1.0);
}
