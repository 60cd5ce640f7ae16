#version 450
#include "../surface.glsl"

// mod, a squared distance and an if.
void main() {
    Surface s = surface();
    float x = mod(s.p.x, 22.0) - 11.0, y = mod(s.p.y, 22.0) - 11.0;
    fragColor = vec4(0.0, 0.0, 0.0, 1.0);
    if (x * x + y * y < 81.0) fragColor.rgb = vec3(diffuse(s));
}
