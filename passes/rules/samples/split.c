/* Each edge within reach gives the step from the pixel's centre to its nearest point. If all give
 * the same step, as a cell's floor and fract do, they are one edge. Slopes go by the chain rule,
 * since the hardware's are spoilt wherever the quad spans a jump. */
#include "rules/samples/split.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/domain.h"
#include "rules/footprint/gradient.h"
#include "rules/samples/proximity.h"

#include <math.h>

enum { MAX_EDGES = 24 };

#define REACH 2.3f      /* sigmas */
#define FAR_REACH 1.3f  /* sigmas around the far sample */
#define ONE_EDGE 1.001f /* the steps' mean square, over the square of their mean */
/* The far sample lies one sigma out, and this share of the edge's distance more. */
#define FAR_GROWTH 0.75f
/* A ramp is taken for an edge that lies nearer: at HARD - SOFTENING * its half-width in sigmas, as
 * a share of its distance. The samples of a wide one are then those of Gauss's two-point rule.
 * Fitted to smoothsteps of all widths, of whose error this leaves 0.18 at most. */
#define HARD 1.2f
#define SOFTENING 0.35f
#define LEAST_HARDNESS 0.02f
#define WIDEST_RAMP 8.0f /* sigmas: a half-width that the kernel changes by under 1% */

/* An edge that is out of reach within this cell, and may not be in the next. */
typedef struct unseen {
    bl_ref cause, steepness, is_unseen;
} unseen;

typedef struct census {
    bl_rewriter *r; /* of a kernel with no width, so that no wave fades */
    float sigma;
    bl_ref count, step[2], squares; /* sums over the edges within reach */
    bl_ref is_crowded;
    BL_LIST(unseen) unseen;
} census;

static bool is_edge(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return bl_gap_of(f, ref).value && bl_kind_of(f, ref) != BL_KIND_SPIKE &&
           (n->op != BL_MOD || !bl_is(f, n->args[1], BL_SLOPED));
}

bool bl_can_split(const bl_rewriter *r, const bl_region *region) {
    uint32_t edges = 0;
    for (uint32_t i = 0; i < region->cone.count; i++) edges += is_edge(r->f, region->cone.at[i]);
    return edges && edges <= MAX_EDGES && !r->s->time && bl_can_tell_nearness(r, region) &&
           r->s->settings->filter == BL_FILTER_GAUSSIAN;
}

static bl_ref slope_of(const census *c, bl_ref value, int axis) {
    return bl_gradient_of(c->r, value).slope[axis];
}

static bl_ref cut_operand(const bl_graph *g, bl_ref cause, uint32_t index) {
    bl_ref clamped;
    if (!bl_is_clamp(g, cause, &clamped, &(bl_range){0})) return bl_at(g, cause)->args[index];
    return index ? 0 : clamped;
}

/* Of what bl_gap_of gives. */
static bl_ref slope_of_gap(const census *c, bl_ref cause, int axis) {
    bl_graph *g = c->r->g;
    const bl_node *n = bl_at(g, cause);
    bl_ref x = cut_operand(g, cause, 0), y = n->args[n->count > 1];
    if (n->op == BL_LT || n->op == BL_LE)
        return bl_sub(g, slope_of(c, x, axis), slope_of(c, y, axis));
    if (n->op == BL_SMOOTHSTEP)
        return bl_sub(g, slope_of(c, n->args[2], axis),
                      bl_lerp(g, slope_of(c, x, axis), slope_of(c, y, axis), bl_float(g, 0.5f)));
    if (n->op == BL_MOD) return bl_div(g, slope_of(c, x, axis), y);
    return slope_of(c, x, axis);
}

static bl_ref half_width_of(bl_graph *g, bl_ref ramp) {
    const bl_node *n = bl_at(g, ramp);
    bl_range bounds;
    if (bl_is_clamp(g, ramp, &(bl_ref){0}, &bounds))
        return bl_float(g, (bounds.high - bounds.low) / 2);
    return bl_scale(g, bl_sub(g, n->args[1], n->args[0]), 0.5f);
}

static void note_crowding(census *c, bl_ref condition, bl_ref need) {
    c->is_crowded = bl_or(c->r->g, c->is_crowded, bl_and(c->r->g, condition, need));
}

/* Where a value turns back, as in the middle of a hairline, its edge has a twin beyond. */
static void note_folds(census *c, bl_ref value, bl_ref within_reach2, bl_ref need) {
    const bl_facts *f = c->r->f;
    bl_graph *g = f->g;
    if (!bl_is(f, value, BL_SLOPED)) return;
    bl_affine form = bl_affine_of(f, value);
    bl_range range = bl_range_of(f, form.base);
    const float bounds[] = {range.low, range.high};
    if (bl_kind_of(f, form.base) == BL_KIND_WRAP) return;
    for (int i = 0; i < 2; i++) {
        bool is_reached = !i || bl_at(g, form.base)->op == BL_ABS || bl_repeats(f, form.base);
        if (!isfinite(bounds[i]) || !is_reached) continue;
        bl_ref depth = bl_mul(g, bl_offset(g, form.base, -bounds[i]), form.scale);
        note_crowding(c, bl_less(g, bl_square(g, depth), within_reach2), need);
    }
}

static void count_edge(census *c, bl_ref cause, bl_ref need) {
    bl_graph *g = c->r->g;
    bl_gap gap = bl_gap_of(c->r->f, cause);
    bl_ref slopes[] = {slope_of_gap(c, cause, 0), slope_of_gap(c, cause, 1)};
    bl_ref steepness = bl_mad(g, slopes[0], slopes[0], bl_square(g, slopes[1]));
    bl_ref reach = bl_float(g, REACH * c->sigma), hardness = bl_float(g, 1);
    for (uint32_t i = 0; !gap.repeats && i < bl_at(g, cause)->count; i++)
        note_folds(c, cut_operand(g, cause, i), bl_mul(g, steepness, bl_square(g, reach)), need);
    if (gap.repeats) {
        gap.value = bl_sub(g, gap.value, bl_op1(g, BL_ROUND, gap.value));
        bl_ref steepest = bl_div(g, bl_float(g, 0.25f), bl_square(g, reach));
        note_crowding(c, bl_less(g, steepest, steepness), need);
    }
    if (bl_kind_of(c->r->f, cause) == BL_KIND_RAMP) {
        bl_ref half = bl_mul(g, bl_abs(g, half_width_of(g, cause)),
                             bl_op1(g, BL_RSQRT, bl_offset(g, steepness, 1e-30f)));
        need = bl_and(g, need, bl_less(g, half, bl_float(g, WIDEST_RAMP * c->sigma)));
        hardness = bl_offset(g, bl_scale(g, half, -SOFTENING / c->sigma), HARD);
        hardness = bl_clamp(g, hardness, LEAST_HARDNESS, 1);
        reach = bl_add(g, reach, half);
    }
    if (bl_at(g, cause)->op == BL_ATAN2)
        need = bl_and(g, need, bl_less(g, bl_at(g, cause)->args[1], bl_float(g, 0)));
    bl_ref is_near = bl_and(
        g, need, bl_less(g, bl_square(g, gap.value), bl_mul(g, steepness, bl_square(g, reach))));
    if (!gap.repeats && bl_is(c->r->f, cause, BL_WRAPPED))
        BL_PUSH(g->arena, c->unseen,
                (unseen){cause, steepness, bl_and(g, need, bl_not(g, is_near))});
    bl_ref zero = bl_float(g, 0), distance = bl_mul(g, gap.value, hardness);
    bl_ref domain = bl_are_in_domain(c->r->f, &gap.value, 1);
    is_near = bl_and(g, is_near, domain);
    bl_ref back = bl_select(g, is_near, bl_div(g, distance, steepness), zero);
    if (!bl_equals(g, domain, 1)) {
        distance = bl_select(g, is_near, distance, zero);
        for (int axis = 0; axis < 2; axis++)
            slopes[axis] = bl_select(g, is_near, slopes[axis], zero);
    }
    c->count = bl_add(g, c->count, bl_indicator(g, is_near));
    c->squares = bl_mad(g, back, distance, c->squares);
    for (int axis = 0; axis < 2; axis++)
        c->step[axis] = bl_sub(g, c->step[axis], bl_mul(g, back, slopes[axis]));
}

static census take_census(bl_rewriter *r, const bl_region *region) {
    bl_graph *g = r->g;
    bl_subject sharp = *r->s;
    sharp.sigma = 0;
    bl_plan none = bl_plan_create(r->s);
    bl_rewriter exact = bl_rewriter_for(&sharp, &none);
    bl_ref zero = bl_float(g, 0);
    census c = {&exact, r->s->sigma, zero, {zero, zero}, zero, .is_crowded = bl_bool(g, false)};
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        const bl_region_input *in = &region->inputs.at[i];
        bl_assume_gradient(&exact, in->node,
                           (bl_gradient){in->node, {in->slope[0], in->slope[1], zero}, zero});
    }
    bl_map needs = bl_find_needs(r, region), seen = {0};
    for (uint32_t i = 0; i < region->cone.count; i++) {
        bl_ref ref = region->cone.at[i], need = bl_map_get(&needs, ref);
        if (is_edge(r->f, ref)) {
            bl_gap gap = bl_gap_of(r->f, ref);
            bool is_twin = gap.repeats && bl_map_get(&seen, gap.value) == need;
            if (!is_twin) count_edge(&c, ref, need);
            if (gap.repeats) bl_map_set(g->arena, &seen, gap.value, need);
        } else if (bl_is_cause(r->f, ref)) {
            note_crowding(&c, bl_is_near(r, ref), need);
        }
    }
    c.r = NULL;
    return c;
}

static bl_ref gap_in_copy(const bl_facts *f, bl_ref cause, const bl_map *copy) {
    bl_graph *g = f->g;
    bl_ref gap = bl_gap_of(f, cause).value;
    bl_map operands = {0};
    for (uint32_t i = 0; i < bl_at(g, cause)->count; i++) {
        bl_ref operand = cut_operand(g, cause, i);
        if (operand) bl_map_set(g->arena, &operands, operand, bl_mapped(copy, operand));
    }
    bl_copy_cone(g, bl_cone(g, &gap, 1, bl_stop_at_keys, &operands), &operands);
    return bl_mapped(&operands, gap);
}

static bl_ref meets_an_edge(const bl_facts *f, const census *c, const bl_map *copy) {
    bl_graph *g = f->g;
    const float reach = FAR_REACH * c->sigma;
    bl_ref any = bl_bool(g, false);
    for (uint32_t i = 0; i < c->unseen.count; i++) {
        const unseen *edge = &c->unseen.at[i];
        bl_ref is_near = bl_less(g, bl_square(g, gap_in_copy(f, edge->cause, copy)),
                                 bl_scale(g, edge->steepness, reach * reach));
        any = bl_or(g, any, bl_and(g, edge->is_unseen, is_near));
    }
    return any;
}

/* The samples lie near the centroids of the kernel's two parts, and keep the mean of a slope. More
 * are wanted if the far one finds another edge. */
static bl_demand across_edge(bl_rewriter *r, const bl_region *region, const census *c,
                             bl_ref length2) {
    bl_graph *g = r->g;
    bl_ref per_length = bl_op1(g, BL_RSQRT, bl_offset(g, length2, 1e-30f));
    bl_ref distance =
        bl_div(g, bl_mul(g, length2, per_length), bl_max(g, c->count, bl_float(g, 1)));
    bl_ref near_share =
        BL_BUILTIN(g, "bl_edge_coverage", distance, bl_float(g, c->sigma * c->sigma)).at[0];
    bl_ref far = bl_mul(g, bl_offset(g, bl_scale(g, distance, FAR_GROWTH), c->sigma), per_length);
    bl_ref along[] = {far, bl_sub(g, far, bl_div(g, far, near_share))};
    bl_map copies[2];
    for (int i = 0; i < 2; i++)
        copies[i] = bl_copy_region(r, region,
                                   (bl_ref[]){bl_mul(g, c->step[0], along[i]),
                                              bl_mul(g, c->step[1], along[i]), bl_float(g, 0)});
    bl_ref *means = bl_region_values(r, region, &copies[0]);
    const bl_ref *near = bl_region_values(r, region, &copies[1]);
    for (uint32_t k = 0; k < region->value_count; k++)
        means[k] = bl_lerp(g, means[k], near[k], near_share);
    return (bl_demand){.wanted = meets_an_edge(r->f, c, &copies[0]), .flat = means};
}

bl_ref *bl_average_split(bl_rewriter *r, const bl_region *region, unsigned count) {
    bl_graph *g = r->g;
    census c = take_census(r, region);
    bl_ref length2 = bl_dot(g, c.step, c.step, 2), has_any = bl_less(g, bl_float(g, 0), c.count);
    bl_ref is_single = bl_less(g, bl_mul(g, c.squares, c.count), bl_scale(g, length2, ONE_EDGE));
    bl_demand demand = across_edge(r, region, &c, length2);
    demand.wanted = bl_or(g, c.is_crowded, bl_select(g, is_single, demand.wanted, has_any));
    const bl_ref *centre = bl_region_at_centre(r, region);
    for (uint32_t k = 0; k < region->value_count; k++)
        demand.flat[k] = bl_select(g, is_single, demand.flat[k], centre[k]);
    bl_ref *means = bl_average_unshared(r, region, count, demand);
    bl_demand is_near = {.wanted = bl_is_near_a_cause(r, region)};
    for (uint32_t k = 0; k < region->value_count; k++)
        means[k] = bl_where_wanted(g, &is_near, means[k], centre[k]);
    return means;
}
