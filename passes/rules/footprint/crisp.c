#include "rules/footprint/crisp.h"

#include "analysis/alignment.h"
#include "ir/library.h"
#include "rules/footprint/gradient.h"

#define ON_BOUNDARY 0.02f /* pixels */

/* The formulas are for the default kernel, and a still picture. */
static bl_ref input_of(const bl_rewriter *r, bl_ref x) {
    bool applies = r->is_crisp && r->s->sigma == 0.5f && !r->s->time;
    return applies ? bl_aligned_input(r->f, x) : 0;
}

static bl_ref runs_along_an_axis(bl_graph *g, const bl_gradient *gradient) {
    if (bl_equals(g, gradient->slope[0], 0) || bl_equals(g, gradient->slope[1], 0))
        return bl_bool(g, true);
    return BL_BUILTIN(g, "bl_is_axial", gradient->slope[0], gradient->slope[1]).at[0];
}

/* Under the default kernel, that is one deviation. */
static bl_ref is_half_a_pixel(bl_graph *g, bl_ref distance, bl_ref variance) {
    bl_ref miss = bl_abs(g, bl_sub(g, bl_square(g, distance), variance));
    return bl_less(g, miss, bl_scale(g, variance, 4 * ON_BOUNDARY));
}

bl_ref bl_is_along_an_axis(bl_rewriter *r, bl_ref x, const bl_gradient *gap) {
    bl_graph *g = r->g;
    if (!input_of(r, x)) return bl_bool(g, false);
    if (!bl_is_fixed_to_the_window(r->f, gap->mean)) return runs_along_an_axis(g, gap);
    return bl_and(g, runs_along_an_axis(g, gap),
                  is_half_a_pixel(g, gap->mean, bl_slope_covariance(r, gap, gap)));
}

/* On a floor seen in perspective one coordinate is level, but the other is not. */
static bl_ref faces_the_screen(bl_rewriter *r, bl_ref input) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, input);
    if (n->op == BL_COORD || n->imm > 1 || bl_scalars_in(g, bl_recipe_of(g, n->args[0])->type) < 2)
        return bl_bool(g, true);
    bl_ref other = bl_intern(g, BL_INPUT, BL_FLOAT, !n->imm, n->args, 1);
    bl_ref u = n->imm ? other : input, v = n->imm ? input : other;
    return BL_BUILTIN(g, "bl_is_upright", bl_screen_slope(r, u, 0), bl_screen_slope(r, u, 1),
                      bl_screen_slope(r, v, 0), bl_screen_slope(r, v, 1))
        .at[0];
}

bl_ref bl_crisp_narrowing(bl_rewriter *r, bl_ref x, bl_ref variance) {
    bl_graph *g = r->g;
    bl_ref input = input_of(r, x), one = bl_float(g, 1);
    if (!input) return one;
    bl_ref narrowing = BL_BUILTIN(g, "bl_whole_period_narrowing", variance).at[0],
           facing = faces_the_screen(r, input);
    if (bl_affine_of(r->f, x).base != input || bl_equals(g, facing, 1)) {
        bl_gradient gradient = bl_gradient_of(r, x);
        narrowing = bl_select(g, runs_along_an_axis(g, &gradient), narrowing, one);
    }
    return bl_equals(g, facing, 1) ? narrowing
                                   : bl_select(g, bl_branch_on(g, facing), narrowing, one);
}

bl_ref bl_ends_on_boundary(bl_rewriter *r, bl_ref x, bl_moments phase, bl_ref end) {
    bl_graph *g = r->g;
    bl_ref past = bl_sub(g, phase.mean, end);
    if (!input_of(r, x) || !bl_is_fixed_to_the_window(r->f, past)) return 0;
    return is_half_a_pixel(g, bl_sub(g, past, bl_op1(g, BL_ROUND, past)), phase.variance);
}
