layout(set = 0, binding = 0) uniform Frame {
    mat4 view_projection;
    vec4 light_tile, dark_tile;
} frame;
