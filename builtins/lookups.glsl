// The formulas of the rules for textures and for patterns that their author has half filtered.
#ifndef BL_LOOKUPS_GLSL
#define BL_LOOKUPS_GLSL

// The width, in texels, of the ramp between two texels, given the position's change per pixel. An
// edge along a pixel axis gets a box of just under one pixel, so a whole zoom stays exact whatever
// the rounding. A slanted edge gets the box that is most like the Gaussian.
float bl_texel_edge_width(vec2 slopes, float sigma) {
    float most = max(abs(slopes.x), abs(slopes.y)), least = min(abs(slopes.x), abs(slopes.y));
    return min(0.99 * most + 16.0 * least, (2.97 * sigma) * (most + 0.5 * least)) + 1e-20;
}

// The share of such a ramp that lies in the next texel, or minus that in the one before.
float bl_texel_reach(float position, float width) {
    float from_centre = fract(position) - 0.5;
    float reach = max(0.5 - (0.5 - abs(from_centre)) / min(width, 1.0), 0.0);
    return from_centre < 0.0 ? -reach : reach;
}

// The same, but nothing where the neighbour lies outside the tile.
float bl_reach_within(float reach, float position, float low, float span) {
    float neighbour = floor(position) + (reach < 0.0 ? -0.5 : 1.5) - low;
    return neighbour > 0.0 && neighbour < span ? reach : 0.0;
}

// In texels: how far a snapped coordinate starts from a texel's centre, and its step is from one.
float bl_snap_misfit(float start, float step, float size) {
    return abs(fract(start / step) - 0.5) + abs(abs(step * size) - 1.0);
}

// A straight ramp from 0 to 1 about zero, widened from its own half-width. It rounds as it widens.
float bl_widened_clamp(float gap, float half_width, float own) {
    float scale = 1.0 / half_width, z = clamp(gap * scale, -1.0, 1.0);
    return 0.5 + z * (0.5 + 0.25 * (1.0 - own * scale) * (1.0 - z * z));
}

// The share of a pattern's contrast that is left. `excess` is how far the square of its footprint,
// in periods, is past the near field.
float bl_far_field_kept(float excess, float rate) {
    float root = 1.0 / (1.0 + rate * max(excess, 0.0));
    return root * root;
}

#endif
