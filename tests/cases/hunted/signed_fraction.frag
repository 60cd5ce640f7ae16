#version 450
// modf keeps the sign, so each half of the plane has one value.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float frequency1; };
void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - resolution.xy) / resolution.y;
    vec2 p2; vec2 p2c; p2 = modf(p * frequency1, p2c);
    float m3 = float((mod(floor(p2.x * 1.0), 2.0) == 0.0));
    fragColor = vec4(vec3(m3), 1.0);
}
