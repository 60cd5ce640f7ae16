#version 450
// Gouraud shading: gouraud.vert does the lighting, which leaves nothing here to filter.
layout(location = 0) in vec3 lit;
layout(location = 0) out vec4 fragColor;

void main() { fragColor = vec4(lit, 1.0); }
