#version 450
#include "../surface.glsl"

// fract and step for the sign of a sine.
void main() {
    Surface s = surface();
    float turns = (s.p.x + 0.75 * cos(s.p.y * 1.05)) / 6.4;
    vec3 paint = vec3(0.65, 0.65, 1.0) - vec3(0.35, 0.35, 0.0) * cos(3.14159 * turns);
    fragColor = vec4(0.1 + specular(s, 50.0) + step(fract(turns), 0.5) * paint * diffuse(s) * 0.8, 1.0);
}
