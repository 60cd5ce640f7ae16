#version 450
// Rings whose frequency rises evenly from zero at the centre to 1.5 cycles per pixel at the left
// and right edges. Only the rings about the centre are real: every other set is an alias.
layout(push_constant) uniform Frame { vec2 resolution; float time; } frame;
layout(location = 0) out vec4 fragColor;

void main() {
    const float PI = 3.14159265;
    vec2 p = gl_FragCoord.xy - 0.5 * frame.resolution;
    float phase = 3.0 * PI * dot(p, p) / frame.resolution.x;
    fragColor = vec4(vec3(0.5 + 0.5 * cos(phase - frame.time)), 1.0);
}
