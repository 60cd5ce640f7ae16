#include "rules/footprint/blend.h"

#include "analysis/switches.h"
#include "rules/footprint/domain.h"

#include <math.h>

static bool is_filtered_condition(bl_rewriter *r, bl_ref ref) {
    return bl_at(r->g, ref)->type == BL_BOOL &&
           bl_at(r->g, bl_moments_of(r, ref).mean)->type != BL_BOOL;
}

/* The shader works out the other factor on both sides of the step. */
static bool is_product_with_step(const bl_graph *g, bl_ref select) {
    bl_ref step = bl_map_get(&g->factors, select);
    return step && bl_at(g, step)->args[0] == bl_at(g, select)->args[0];
}

/* A blend shows a side where the shader never took it, and where it may not be a number. */
bl_ref bl_blend(bl_rewriter *r, bl_ref select, bl_ref p, bl_ref a, bl_ref b) {
    bl_graph *g = r->g;
    const bl_ref *args = bl_at(g, select)->args;
    if (!bl_is(r->f, select, BL_RISKY)) return bl_lerp(g, b, a, p);
    const bl_ref anywhere[] = {bl_bool(g, true), bl_bool(g, true)};
    const bl_ref *domains = is_product_with_step(g, select)
                                ? anywhere
                                : bl_domains_of_sides(r->f, args[0], (bl_ref[]){a, b}, 2);
    if (bl_is(r->f, args[1], BL_RISKY))
        a = bl_finite_or(g, bl_or_huge(g, bl_or(g, domains[0], args[0]), a), b);
    if (bl_is(r->f, args[2], BL_RISKY))
        b = bl_finite_or(g, bl_or_huge(g, bl_or(g, domains[1], bl_not(g, args[0])), b), a);
    /* A huge side would swallow the other in the rounding of their difference. */
    return bl_mad(g, a, p, bl_mul(g, b, bl_complement(g, p)));
}

bl_ref bl_is_on_at_centre(const bl_rewriter *r, bl_ref ref) {
    if (bl_at(r->g, ref)->type == BL_BOOL) return ref;
    bl_range ends = bl_range_of(r->f, ref);
    return bl_less(r->g, bl_float(r->g, (ends.low + ends.high) / 2), ref);
}

bl_ref bl_sound_coverage(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref coverage = bl_coverage_of(r, ref);
    if (!bl_is(r->f, ref, BL_MAY_DIE) || !bl_is_cause(r->f, ref)) return coverage;
    bl_range ends = n->type == BL_BOOL ? (bl_range){0, 1} : bl_range_of(r->f, ref);
    bl_ref end =
        bl_select(g, bl_is_on_at_centre(r, ref), bl_float(g, ends.high), bl_float(g, ends.low));
    return bl_select(g, bl_are_in_domain(r->f, n->args, n->count), coverage, end);
}

bl_ref bl_within_range(const bl_rewriter *r, bl_ref ref, bl_ref mean) {
    bl_range range = bl_at(r->g, ref)->type == BL_BOOL ? (bl_range){0, 1} : bl_range_of(r->f, ref);
    if (isfinite(range.low)) mean = bl_max(r->g, mean, bl_float(r->g, range.low));
    return isfinite(range.high) ? bl_min(r->g, mean, bl_float(r->g, range.high)) : mean;
}

static bl_moments of_coverage(bl_graph *g, bl_ref p) {
    return (bl_moments){p, bl_mul(g, p, bl_complement(g, p))};
}

/* Two bounds on one value are as far from independent as can be. */
static bl_ref both(bl_rewriter *r, const bl_node *n, bl_ref a, bl_ref b) {
    bl_graph *g = r->g;
    bl_threshold first = bl_threshold_of(r->f, n->args[0]),
                 second = bl_threshold_of(r->f, n->args[1]);
    if (!first.value || first.value != second.value) return bl_mul(g, a, b);
    return first.is_on_below == second.is_on_below
               ? bl_min(g, a, b)
               : bl_max(g, bl_offset(g, bl_add(g, a, b), -1), bl_float(g, 0));
}

static bl_moments logic(bl_rewriter *r, const bl_node *n) {
    bl_graph *g = r->g;
    bl_ref a = bl_sound_coverage(r, n->args[0]), b = bl_sound_coverage(r, n->args[n->count > 1]);
    switch (n->op) {
    case BL_NOT: return of_coverage(g, bl_complement(g, a));
    case BL_AND: return of_coverage(g, both(r, n, a, b));
    case BL_OR: return of_coverage(g, bl_sub(g, bl_add(g, a, b), both(r, n, a, b)));
    default: return of_coverage(g, bl_lerp(g, bl_sound_coverage(r, n->args[2]), b, a));
    }
}

static bl_moments mixture(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_ref *args = bl_at(g, ref)->args;
    bl_ref p = bl_sound_coverage(r, args[0]);
    bl_moments a = bl_moments_of(r, args[1]), b = bl_moments_of(r, args[2]);
    bl_ref mean = bl_blend(r, ref, p, a.mean, b.mean);
    bl_ref about_a = bl_add(g, a.variance, bl_square(g, bl_sub(g, a.mean, mean)));
    bl_ref about_b = bl_add(g, b.variance, bl_square(g, bl_sub(g, b.mean, mean)));
    return (bl_moments){mean, bl_blend(r, ref, p, about_a, about_b)};
}

/* A min or a max that is written as a choice. It has no jump, whatever else its test picks. */
static bool picks_what_it_compares(const bl_graph *g, const bl_node *n) {
    const bl_node *test = bl_at(g, n->op == BL_SELECT ? n->args[0] : 0);
    return (test->op == BL_LT || test->op == BL_LE) && test->args[0] != test->args[1] &&
           (test->args[0] == n->args[1]
                ? test->args[1] == n->args[2]
                : test->args[0] == n->args[2] && test->args[1] == n->args[1]);
}

bl_moments bl_on_means(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, ref);
    bl_ref *args = BL_NEW(g->arena, bl_ref, n->count);
    bool is_blended = false;
    for (uint32_t i = 0; i < n->count; i++) {
        bool is_coverage = is_filtered_condition(r, n->args[i]);
        args[i] = is_coverage ? n->args[i] : bl_moments_of(r, n->args[i]).mean;
        is_blended |= is_coverage && !picks_what_it_compares(g, n);
    }
    if (is_blended && !n->loops && n->op >= BL_SELECT && n->type == BL_BOOL) return logic(r, n);
    if (is_blended && n->op == BL_SELECT && n->type == BL_FLOAT) return mixture(r, ref);
    return (bl_moments){bl_remake(g, ref, args), bl_float(g, 0)};
}
