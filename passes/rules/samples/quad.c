#include "rules/samples/quad.h"

#include "rules/footprint/gradient.h"

/* Asking the derivative which way parity runs holds however the window is flipped or aligned. */
bl_ref bl_quad_side(bl_rewriter *r, int axis) {
    bl_graph *g = r->g;
    bl_ref pixel = bl_op1(g, BL_FLOOR, bl_intern(g, BL_COORD, BL_FLOAT, (uint32_t)axis, NULL, 0));
    bl_ref parity = bl_op1(g, BL_FRACT, bl_scale(g, pixel, 0.5f));
    return bl_mul(g, bl_offset(g, bl_scale(g, parity, 8), -2), bl_screen_slope(r, parity, axis));
}

bl_ref bl_from_neighbour(bl_rewriter *r, bl_ref value, int axis) {
    return bl_sub(r->g, value,
                  bl_mul(r->g, bl_quad_side(r, axis), bl_screen_slope(r, value, axis)));
}

/* A helper lane need not take part in a vote, so the quad pools its answers after the wave has. */
bl_ref bl_any_in_quad(bl_rewriter *r, bl_ref condition) {
    bl_graph *g = r->g;
    if (r->s->settings->subgroup_votes) condition = bl_or(g, condition, bl_any_lane(g, condition));
    bl_ref votes = bl_indicator(g, condition);
    for (int axis = 0; axis < 2; axis++)
        votes = bl_add(g, votes, bl_abs(g, bl_screen_slope(r, votes, axis)));
    return bl_less(g, bl_float(g, 0), votes);
}
