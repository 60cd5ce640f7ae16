#version 450
// Two terms that turn back were taken to peak together.
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Values { vec2 resolution; float amount2; float thickness3; };
const float PI = 3.14159265;
void main() {
    vec2 p = (2.0 * gl_FragCoord.xy - resolution.xy) / resolution.y;
    vec2 p1 = vec2(log(length(p) + 0.01), atan(p.y, p.x) / PI);
    bool c4 = abs((p1.y - amount2 * sin(p1.x * 6.0))) <= thickness3;
    fragColor = vec4(vec3(float(c4)), 1.0);
}
