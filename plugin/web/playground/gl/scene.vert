// Fills the picture with a flat square, or with the benchmark's endless floor. Names have a prefix
// to keep clear of the fragment shader's inputs.
uniform vec2 bl_size;
uniform vec2 bl_jitter;
uniform float bl_time;

void main() {
    vec2 bl_corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 bl_pixel = bl_corner * bl_size + bl_jitter;
    vec2 bl_uv = BL_SPAN * bl_pixel / (BL_SPAN == 1.0 ? bl_size : bl_size.xx);
    vec3 bl_toEye = vec3(0, 0, 1);
    float bl_depth = 1.0;
    if (BL_FLOOR) {
        vec2 bl_ahead = vec2(cos(bl_time), sin(bl_time));
        vec2 bl_across = vec2(bl_pixel.x - 0.5 * bl_size.x, 0.5 * bl_size.x);
        float bl_down = (BL_TOP_DOWN ? bl_pixel.y : bl_size.y - bl_pixel.y) + 3.0;
        bl_depth = 50.0 / bl_down;
        bl_toEye = vec3(mat2(bl_ahead, -bl_ahead.y, bl_ahead.x) * bl_across, bl_down) * bl_depth;
        bl_uv = -bl_toEye.xy;
    }
    BL_STORES
    gl_Position = vec4(bl_corner * 2.0 - 1.0, 0.0, 1.0) * bl_depth;
}
