#version 450
// Gouraud shading: lit at the vertices, so a highlight smaller than a triangle is undersampled.
#include "lighting.glsl"

layout(binding = 0) uniform Camera { mat4 model; mat4 viewProjection; mat3 normalMatrix; vec3 eye; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 lit;

void main() {
    vec4 world = model * vec4(position, 1.0);
    lit = shade(normalMatrix * normal, eye - world.xyz, vec3(0.8, 0.25, 0.15), 30.0);
    gl_Position = viewProjection * world;
}
