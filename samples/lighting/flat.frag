#version 450
// Flat shading: one normal for each triangle, found from how the position changes across it.
#include "lighting.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 toEye;
layout(location = 0) out vec4 fragColor;

void main() {
    vec3 face = cross(dFdx(position), dFdy(position));
    // Which way that points depends on the graphics API's y axis.
    fragColor = vec4(shade(faceforward(face, -toEye, face), toEye, vec3(0.8, 0.25, 0.15), 30.0), 1.0);
}
