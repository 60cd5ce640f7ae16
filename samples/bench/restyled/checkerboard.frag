#version 450
#include "../surface.glsl"

// Scalars, mod and a ternary.
void main() {
    Surface s = surface();
    bool right = mod(s.p.x, 19.0) > 9.5, far = mod(s.p.y, 19.0) > 9.5;
    float shade = right == far ? diffuse(s) : 0.0;
    fragColor = vec4(vec3(shade + specular(s, 50.0)), 1.0);
}
