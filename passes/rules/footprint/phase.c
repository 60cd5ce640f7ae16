#include "rules/footprint/phase.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/crisp.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/room.h"

#include <math.h>

/* With fewer, the seam need not be an edge at all. */
#define FEWEST_SECTORS 2.5f
/* Squared periods: up to here a checkerboard's squares keep all their contrast. */
#define NEAR_CHECKS 0.0105f
#define THIN 0.26f /* of a period */

/* The product goes under the narrowing's branch, which few pixels take. */
static bl_ref narrowed(bl_graph *g, bl_ref variance, bl_ref narrowing) {
    const bl_node *n = bl_at(g, narrowing);
    if (n->op != BL_SELECT || !bl_equals(g, n->args[2], 1)) return bl_mul(g, variance, narrowing);
    return bl_select(g, n->args[0], bl_mul(g, variance, n->args[1]), variance);
}

static bl_ref per_period(bl_graph *g, bl_ref cause) {
    return bl_div(g, bl_float(g, 1), bl_period_of(g, cause));
}

/* An angle ends at its seam. A whole number of periods goes on there as if it did not, unless they
 * are counted from zero both ways. */
static bool closes_circle(const bl_facts *f, bl_ref cause) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, cause);
    bl_affine form = bl_affine_of(f, n->args[0]);
    bool is_even = bl_kind_of(f, cause) == BL_KIND_WRAP || n->op == BL_FLOOR || n->op == BL_ROUND;
    float per_radian;
    if (!is_even || bl_at(g, form.base)->op != BL_ATAN2 ||
        !bl_is_float(g, bl_mul(g, form.scale, per_period(g, cause)), &per_radian))
        return false;
    float periods = fabsf(per_radian) * 6.2831853f;
    return periods > FEWEST_SECTORS && fabsf(periods - roundf(periods)) < 0.02f;
}

/* A fold or a crest may stop just short of a jump, which the slope alone would carry on into. */
bl_ref bl_blur_of(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, cause)->args[0], variance = bl_variance_of(r, x);
    bl_require_whole_teeth(r, cause);
    bool may_turn = bl_kind_of(r->f, cause) != BL_KIND_WAVE || bl_is(r->f, x, BL_BOUNDED);
    if (may_turn && !closes_circle(r->f, cause)) variance = bl_within_own_range(r, x, variance);
    return bl_mul(g, variance, bl_square(g, per_period(g, cause)));
}

/* A coordinate less the bounded patterns that warp it. Their slopes mean little once they are fine,
 * and a fade that leaves them out can only come late. */
static bl_affine unwarped(const bl_facts *f, bl_ref x) {
    bl_affine form = bl_affine_of(f, x);
    const bl_node *n = bl_at(f->g, form.base);
    for (uint32_t i = 0; (n->op == BL_ADD || n->op == BL_SUB) && i < 2; i++) {
        if (!bl_is(f, n->args[i], BL_HASHED) || !bl_is(f, n->args[i], BL_BOUNDED) ||
            bl_is(f, n->args[!i], BL_BOUNDED))
            continue;
        bl_affine rest = unwarped(f, n->args[!i]);
        return (bl_affine){.base = rest.base, .scale = bl_mul(f->g, form.scale, rest.scale)};
    }
    return form;
}

bl_ref bl_unwarped_blur_of(bl_rewriter *r, bl_ref phase) {
    bl_graph *g = r->g;
    bl_affine form = unwarped(r->f, bl_at(g, phase)->args[0]);
    if (bl_is(r->f, form.base, BL_ROUGH) || !bl_is(r->f, bl_at(g, phase)->args[0], BL_ROUGH))
        return bl_blur_of(r, phase);
    return bl_mul(g, bl_variance_of(r, form.base),
                  bl_square(g, bl_div(g, form.scale, bl_period_of(g, phase))));
}

bl_moments bl_phase_of(bl_rewriter *r, bl_ref cause) {
    bl_graph *g = r->g;
    bl_ref x = bl_at(g, cause)->args[0], variance = bl_blur_of(r, cause);
    return (bl_moments){bl_mul(g, bl_gradient_of(r, x).mean, per_period(g, cause)),
                        narrowed(g, variance, bl_crisp_narrowing(r, x, variance))};
}

bl_ref bl_phase_covariance(bl_rewriter *r, bl_ref first, bl_ref second) {
    bl_graph *g = r->g;
    bl_ref causes[] = {first, second}, coordinates[2], scale = bl_float(g, 1);
    bl_gradient bases[2];
    for (int i = 0; i < 2; i++) {
        bl_affine form = bl_affine_of(r->f, bl_at(g, causes[i])->args[0]);
        bases[i] = bl_gradient_of(r, coordinates[i] = form.base);
        scale = bl_mul(g, scale, bl_div(g, form.scale, bl_period_of(g, causes[i])));
    }
    if (coordinates[0] == coordinates[1])
        return bl_mul(g, bl_variance_of(r, coordinates[0]), scale);
    return bl_mul(g, bl_slope_covariance(r, &bases[0], &bases[1]), scale);
}

/* A crisp edge needs a flat kernel to slide evenly. This is 0 there, and 1 elsewhere. */
static bl_ref is_gaussian(bl_graph *g, bl_ref narrowing) {
    const bl_node *n = bl_at(g, narrowing);
    if (n->op == BL_SELECT)
        return bl_select(g, n->args[0], is_gaussian(g, n->args[1]), is_gaussian(g, n->args[2]));
    return bl_indicator(g, bl_op2(g, BL_LE, bl_float(g, 1), narrowing));
}

bl_train bl_train_of(bl_rewriter *r, bl_ref cause) {
    bl_ref zero = bl_float(r->g, 0), x = bl_at(r->g, cause)->args[0];
    return (bl_train){bl_phase_of(r, cause),
                      {zero, zero},
                      is_gaussian(r->g, bl_crisp_narrowing(r, x, bl_blur_of(r, cause)))};
}

static bl_ref sawtooth(bl_graph *g, const bl_train *t, bl_ref start, bl_ref softness) {
    return BL_BUILTIN(g, "bl_shaped_sawtooth", bl_sub(g, t->phase.mean, start), t->phase.variance,
                      softness, t->is_gaussian)
        .at[0];
}

/* Lines, or gaps, that are thin enough for a pixel to see only one at a time; else 0. */
static bl_ref thin_pulses(bl_graph *g, const bl_train *t, bl_ref low, bl_ref high) {
    float from, to, softness;
    if (!bl_is_float(g, low, &from) || !bl_is_float(g, high, &to) ||
        t->softness[0] != t->softness[1] || !bl_is_float(g, t->softness[0], &softness))
        return 0;
    bool are_gaps = to - from > 0.5f;
    float width = are_gaps ? 1 - (to - from) : to - from;
    if (width < 0 || width > THIN || softness > THIN * THIN) return 0;
    bl_ref x = bl_offset(g, t->phase.mean, (are_gaps ? 0.5f : 0) - (from + to) / 2);
    bl_ref share = BL_BUILTIN(g, "bl_thin_lines", x, t->phase.variance, bl_float(g, width / 2),
                              t->softness[0], t->is_gaussian)
                       .at[0];
    return are_gaps ? bl_complement(g, share) : share;
}

bl_ref bl_pulse_train(bl_graph *g, const bl_train *t, bl_ref low, bl_ref high) {
    bool is_hard = bl_equals(g, t->softness[0], 0) && bl_equals(g, t->softness[1], 0);
    if (is_hard && bl_equals(g, bl_sub(g, high, low), 0.5f))
        return BL_BUILTIN(g, "bl_square_wave", bl_sub(g, t->phase.mean, low), t->phase.variance)
            .at[0];
    bl_ref thin = thin_pulses(g, t, low, high);
    if (thin) return thin;
    bl_ref ripple =
        bl_sub(g, sawtooth(g, t, high, t->softness[1]), sawtooth(g, t, low, t->softness[0]));
    return bl_clamp(g, bl_add(g, ripple, bl_sub(g, high, low)), 0, 1);
}

bl_ref bl_pulses_of(bl_rewriter *r, bl_ref cause, const bl_train *t, bl_ref low, bl_ref high) {
    bl_graph *g = r->g;
    bl_moments blurred = {t->phase.mean, bl_blur_of(r, cause)};
    bl_ref ends[] = {low, high}, teeth[2];
    for (int i = 0; i < 2; i++) {
        bl_ref is_crisp = bl_ends_on_boundary(r, bl_at(g, cause)->args[0], blurred, ends[i]);
        if (!is_crisp) return bl_pulse_train(g, t, low, high);
        bl_train end = {.phase = blurred, .is_gaussian = bl_float(g, 1)};
        end.phase.variance = bl_select(g, is_crisp, t->phase.variance, blurred.variance);
        teeth[i] = sawtooth(g, &end, ends[i], t->softness[i]);
    }
    return bl_clamp(g, bl_add(g, bl_sub(g, teeth[1], teeth[0]), bl_sub(g, high, low)), 0, 1);
}

bl_ref bl_mean_fraction(bl_graph *g, const bl_train *t) {
    return bl_offset(g, sawtooth(g, t, bl_float(g, 0), bl_float(g, 0)), 0.5f);
}

bl_ref bl_beyond(bl_graph *g, bl_ref footprint, float limit, bl_ref far, bl_ref near) {
    return bl_select(g, bl_branch_on(g, bl_less(g, bl_float(g, limit), footprint)), far, near);
}

/* From the means of the two square waves, each of -1/2 and 1/2, and their covariance. */
static bl_ref blend_squares(bl_graph *g, const bl_ref waves[2], bl_ref covariance,
                            const bl_ref values[4]) {
    bl_ref sums[] = {bl_add(g, values[0], values[1]), bl_add(g, values[2], values[3])};
    bl_ref steps[] = {bl_sub(g, values[0], values[1]), bl_sub(g, values[2], values[3])};
    bl_ref mean = bl_scale(g, bl_add(g, sums[0], sums[1]), 0.25f);
    mean = bl_mad(g, waves[0], bl_scale(g, bl_add(g, steps[0], steps[1]), 0.5f), mean);
    mean = bl_mad(g, waves[1], bl_scale(g, bl_sub(g, sums[0], sums[1]), 0.5f), mean);
    return bl_mad(g, bl_mad(g, waves[0], waves[1], covariance), bl_sub(g, steps[0], steps[1]),
                  mean);
}

bl_ref bl_checker_blend(bl_graph *g, const bl_moments phases[2], bl_ref covariance,
                        const bl_ref values[4]) {
    bl_moments a = phases[0], b = phases[1];
    bl_ref near[2], far[2];
    for (int i = 0; i < 2; i++) {
        near[i] = BL_BUILTIN(g, "bl_square_edges", phases[i].mean, phases[i].variance).at[0];
        far[i] = bl_mul(g, near[i], BL_BUILTIN(g, "bl_square_kept", phases[i].variance).at[0]);
    }
    bl_ref corner = BL_BUILTIN(g, "bl_square_corner", a.mean, b.mean, near[0], near[1], a.variance,
                               b.variance, covariance)
                        .at[0];
    bl_ref streaks = BL_BUILTIN(g, "bl_square_streaks", corner, a.mean, b.mean, a.variance,
                                b.variance, covariance)
                         .at[0];
    bl_ref footprint = bl_add(g, a.variance, b.variance), waves[2];
    for (int i = 0; i < 2; i++) waves[i] = bl_beyond(g, footprint, NEAR_CHECKS, far[i], near[i]);
    bl_ref mean =
        blend_squares(g, waves, bl_beyond(g, footprint, NEAR_CHECKS, streaks, corner), values);
    bl_ref least = bl_min(g, bl_min(g, values[0], values[1]), bl_min(g, values[2], values[3]));
    bl_ref most = bl_max(g, bl_max(g, values[0], values[1]), bl_max(g, values[2], values[3]));
    return bl_min(g, bl_max(g, mean, least), most);
}
