/* While a pixel spans few texels, the field is close to a plane over the quad, and the edge is a
 * ramp as wide as its slope. Once a stroke fits between two pixels the quad sees no slope across
 * it, so the field is looked up at four more points, which give their own slope.
 *
 * No ramp reaches past 0 or 1 of the field. So the background stays clean, what is solid stays
 * solid, and a mask that holds only those two values is as sharp as it was. */
#include "rules/footprint/field_edge.h"

#include "ir/library.h"
#include "ir/lookup.h"
#include "rules/footprint/blend.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/taps.h"

enum { TAPS = 4, MAX_TESTS = 4 };

/* In standard deviations of the filter: a rotated grid, which with the centre has the Gaussian's
 * variance but for what each point's own ramp adds. */
#define TAP_ALONG 1.11f
#define TAP_ACROSS 0.55f
/* A tap's half-width, by the root of the summed squares of the taps' differences from the centre.
 */
#define TAP_RAMP 0.68f
/* The half-width of the one ramp, as a sum that is close to the root of their squares: of each
 * slope, per standard deviation, and of the author's own half-width. */
#define SLOPE_WEIGHT 1.8f
#define OWN_WEIGHT 0.4f

typedef struct cut {
    bl_graph *g;
    const bl_field_edge *edge;
    bl_ref ends[2];         /* the gap where the field is 0, and where it is 1 */
    bl_ref rise, own, sign; /* the gap's size per unit of field; the half-width's size and sign */

} cut;

static cut cut_of(const bl_rewriter *r, const bl_field_edge *edge) {
    bl_graph *g = r->g;
    cut c = {.g = g, .edge = edge};
    for (int end = 0; end < 2; end++) c.ends[end] = bl_gap_at(g, edge, bl_float(g, (float)end));
    c.rise = bl_abs(g, bl_sub(g, c.ends[1], c.ends[0]));
    c.own = bl_abs(g, edge->half_width);
    bl_ref falls = bl_range_of(r->f, edge->half_width).low >= 0
                       ? bl_bool(g, false)
                       : bl_less(g, edge->half_width, bl_float(g, 0));
    c.sign = bl_select(g, falls, bl_float(g, -1), bl_float(g, 1));
    return c;
}

/* The edge at this gap, with a ramp of this half-width as far as there is room. */
static bl_ref ramp(const cut *c, bl_ref gap, bl_ref half_width) {
    bl_graph *g = c->g;
    bl_ref above = bl_max(g, c->ends[0], c->ends[1]),
           below = bl_neg(g, bl_min(g, c->ends[0], c->ends[1]));
    bl_ref least = bl_max(g, c->own, bl_float(g, 1e-9f));
    bl_ref most = bl_select(g, bl_less(g, gap, bl_float(g, 0)), bl_max(g, below, least),
                            bl_max(g, above, least));
    half_width = bl_named(g, "half_width", bl_min(g, bl_max(g, half_width, least), most));
    gap = bl_mul(g, gap, c->sign);
    if (!c->edge->is_linear)
        return bl_op3(g, BL_SMOOTHSTEP, bl_neg(g, half_width), half_width, gap);
    return BL_BUILTIN(g, "bl_widened_clamp", gap, half_width, c->own).at[0];
}

static bl_ref by_slope(bl_rewriter *r, const cut *c) {
    bl_graph *g = c->g;
    bl_ref weight = bl_scale(g, c->rise, SLOPE_WEIGHT * r->s->sigma);
    bl_ref half_width = bl_scale(g, c->own, OWN_WEIGHT);
    for (int axis = 0; axis < 2; axis++)
        half_width =
            bl_mad(g, bl_abs(g, bl_screen_slope(r, c->edge->field, axis)), weight, half_width);
    return ramp(c, c->edge->gap, half_width);
}

static bl_ref by_taps(const cut *c, const bl_lookup *l, const bl_slopes slopes[2], float sigma) {
    bl_graph *g = c->g;
    const float offsets[2][2] = {{TAP_ALONG, TAP_ACROSS}, {-TAP_ACROSS, TAP_ALONG}};
    bl_ref fields[TAPS], differences[TAPS];
    for (int k = 0; k < TAPS; k++) {
        bl_ref at[2];
        for (int i = 0; i < 2; i++)
            at[i] = bl_op2(
                g, k & 1 ? BL_SUB : BL_ADD, l->coordinates[i],
                bl_shift_over(g, slopes[i], sigma * offsets[k / 2][0], sigma * offsets[k / 2][1]));
        fields[k] = bl_field_from(g, c->edge, bl_tap(g, c->edge->lookup, at, slopes));
        differences[k] = bl_sub(g, fields[k], c->edge->field);
    }
    bl_ref weight = bl_square(g, bl_scale(g, c->rise, TAP_RAMP));
    bl_ref half_width =
        bl_op1(g, BL_SQRT,
               bl_mad(g, bl_dot(g, differences, differences, TAPS), weight, bl_square(g, c->own)));
    bl_ref sum = ramp(c, c->edge->gap, half_width);
    for (int k = 0; k < TAPS; k++)
        sum = bl_add(g, sum, ramp(c, bl_gap_at(g, c->edge, fields[k]), half_width));
    return bl_scale(g, sum, 1.0f / (TAPS + 1));
}

/* The most texels that a pixel spans along any axis. */
static bl_ref longest_span(bl_graph *g, const bl_slopes slopes[2], const bl_ref size[2]) {
    bl_ref spans[2];
    for (int i = 0; i < 2; i++)
        spans[i] = bl_mul(g, size[i],
                          bl_max(g, bl_abs(g, slopes[i].along[0]), bl_abs(g, slopes[i].along[1])));
    return bl_max(g, spans[0], spans[1]);
}

static bl_ref coverage(bl_rewriter *r, const cut *c, float most_texels) {
    bl_graph *g = c->g;
    bl_lookup l;
    bl_lookup_of(g, c->edge->lookup, &l);
    bl_ref near = by_slope(r, c), size[2], limit = bl_float(g, most_texels);
    bl_slopes slopes[2];
    for (uint32_t i = 0; i < 2; i++) {
        size[i] = bl_lookup_size(g, c->edge->lookup, i);
        slopes[i] = bl_unwrapped_slopes(r, l.coordinates[i]);
    }
    if (!size[0] || r->s->settings->quality == BL_QUALITY_FAST) return near;
    bl_ref is_minified = bl_less(g, limit, longest_span(g, slopes, size));
    return bl_select(g, is_minified, by_taps(c, &l, slopes, r->s->sigma), near);
}

bl_ref bl_field_edge_mean(bl_rewriter *r, const bl_field_edge *edge, float most_texels) {
    cut c = cut_of(r, edge);
    bl_ref covered = bl_named(r->g, "coverage", coverage(r, &c, most_texels));
    return bl_offset(r->g, bl_scale(r->g, covered, edge->high - edge->low), edge->low);
}

static bl_ref given(bl_graph *g, bl_ref condition, bl_ref test, bool holds) {
    const bl_node *n = bl_at(g, condition);
    if (condition == test) return bl_bool(g, holds);
    if (n->op < BL_AND || n->op > BL_NOT) return condition;
    bl_ref first = given(g, n->args[0], test, holds);
    return n->op == BL_NOT ? bl_not(g, first)
                           : bl_op2(g, n->op, first, given(g, n->args[1], test, holds));
}

/* The share of the pixel in which the condition holds, taking the tests for independent. */
static bl_ref chance(bl_graph *g, bl_ref condition, const bl_ref *tests, const bl_ref *means,
                     uint32_t count) {
    if (!count) return bl_indicator(g, condition);
    bl_ref fails = chance(g, given(g, condition, *tests, false), tests + 1, means + 1, count - 1);
    return bl_lerp(g, fails,
                   chance(g, given(g, condition, *tests, true), tests + 1, means + 1, count - 1),
                   *means);
}

bl_ref bl_blend_tests(bl_rewriter *r, bl_ref select,
                      bl_ref (*mean_of)(bl_rewriter *r, bl_ref test)) {
    const bl_ref *args = bl_at(r->g, select)->args;
    bl_refs all = bl_tests_of(r->g, select);
    bl_ref tests[MAX_TESTS] = {0}, means[MAX_TESTS] = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < all.count && count < MAX_TESTS; i++) {
        tests[count] = all.at[i];
        means[count] = mean_of(r, all.at[i]);
        count += means[count] != 0;
    }
    return bl_blend(r, select, chance(r->g, args[0], tests, means, count), args[1], args[2]);
}
