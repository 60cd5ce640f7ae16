/* The far field is the pattern's mean, with as many of its harmonics as the plan asks for. Where an
 * edge cuts a pattern at a level that is not known, such as a radius in a uniform, the far field is
 * the pattern's, and the edge is the chance that it lies beyond the level. */
#include "rules/footprint/fade.h"

#include "analysis/causes.h"
#include "analysis/far_field.h"
#include "analysis/spectrum.h"
#include "ir/library.h"
#include "rules/footprint/coverage.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/phase.h"

#include <math.h>

static bl_ref pattern_of(const bl_rewriter *r, bl_ref ref) {
    bl_ref under = r->plan->choices[ref].fades_operand ? bl_pattern_under(r->f, ref) : 0;
    return under ? under : ref;
}

/* Each coordinate counts once, by its longest period: that is the last to fade. */
static bl_ref footprint_in_periods(bl_rewriter *r, bl_ref pattern) {
    bl_graph *g = r->g;
    bl_refs phases = bl_phases_of(r->f, pattern), coordinates = {0};
    bl_map variances = {0};
    for (uint32_t i = 0; i < phases.count; i++) {
        bl_ref base = bl_affine_of(r->f, bl_at(g, phases.at[i])->args[0]).base;
        bl_ref variance = bl_phase_of(r, phases.at[i]).variance,
               other = bl_map_get(&variances, base);
        if (!other) BL_PUSH(g->arena, coordinates, base);
        bl_map_set(g->arena, &variances, base, other ? bl_min(g, other, variance) : variance);
    }
    bl_ref total = bl_float(g, 0);
    for (uint32_t i = 0; i < coordinates.count; i++)
        total = bl_add(g, total, bl_map_get(&variances, coordinates.at[i]));
    return total;
}

static bl_ref kept_at(const bl_rewriter *r, bl_ref pattern, bl_ref footprint, float rate) {
    const char *curve = bl_is(r->f, pattern, BL_HASHED) ? "bl_random_fade" : "bl_periodic_fade";
    return BL_BUILTIN(r->g, curve, bl_scale(r->g, footprint, rate)).at[0];
}

static bl_ref contrast_kept(bl_rewriter *r, bl_ref ref) {
    bl_ref pattern = pattern_of(r, ref);
    return kept_at(r, pattern, footprint_in_periods(r, pattern), r->plan->choices[ref].fade_rate);
}

static bl_moments phase_along(bl_rewriter *r, const bl_ref *axes, const bl_harmonic *harmonic) {
    bl_graph *g = r->g;
    const float *frequency = harmonic->frequency;
    bl_moments sum = {bl_float(g, 0), bl_float(g, 0)};
    for (int axis = 0; axis < BL_SPECTRUM_AXES; axis++) {
        if (frequency[axis] == 0) continue;
        bl_moments u = bl_phase_of(r, axes[axis]);
        sum.mean = bl_add(g, sum.mean, bl_scale(g, u.mean, frequency[axis]));
        sum.variance =
            bl_add(g, sum.variance, bl_scale(g, u.variance, frequency[axis] * frequency[axis]));
    }
    if (frequency[0] != 0 && frequency[1] != 0)
        sum.variance = bl_add(
            g, sum.variance,
            bl_scale(g, bl_phase_covariance(r, axes[0], axes[1]), 2 * frequency[0] * frequency[1]));
    return (bl_moments){bl_offset(g, sum.mean, harmonic->phase), sum.variance};
}

/* What is left of the harmonics joins the mean, and leaves the variance. */
static bl_moments far_moments(bl_rewriter *r, bl_ref pattern, const bl_choice *choice) {
    bl_graph *g = r->g;
    bl_moments far = {bl_float(g, choice->far_mean), bl_float(g, choice->far_variance)};
    const bl_spectrum *spectrum = choice->harmonics ? bl_spectrum_of(r->f, pattern) : NULL;
    for (uint32_t i = 0; spectrum && i < choice->harmonics && i < spectrum->count; i++) {
        const bl_harmonic *h = &spectrum->harmonics[i];
        bl_moments phase = phase_along(r, spectrum->axes, h);
        bl_results wave = BL_BUILTIN(g, "bl_harmonic", phase.mean, phase.variance);
        bl_ref amplitude = bl_scale(g, wave.at[1], h->amplitude);
        far.mean = bl_mad(g, wave.at[0], amplitude, far.mean);
        far.variance = bl_sub(g, far.variance, bl_scale(g, bl_square(g, amplitude), 0.5f));
    }
    far.variance = bl_max(g, far.variance, bl_float(g, 0));
    return far;
}

/* The edge's own rule, in a world where the pattern under it is a lump of noise. */
static bl_ref far_edge(bl_rewriter *r, bl_ref edge, bl_ref pattern, bl_moments far) {
    bl_ref zero = bl_float(r->g, 0);
    bl_rewriter world = bl_rewriter_for(r->s, r->plan);
    bl_assume_gradient(&world, pattern, (bl_gradient){far.mean, {zero, zero, zero}, far.variance});
    return bl_straight_edge_mean(&world, edge);
}

static bl_ref far_field(bl_rewriter *r, bl_ref ref) {
    bl_ref pattern = pattern_of(r, ref);
    bl_moments far = far_moments(r, pattern, &r->plan->choices[ref]);
    if (pattern != ref) return far_edge(r, ref, pattern, far);
    if (!r->plan->choices[ref].harmonics) return far.mean;
    bl_range range = bl_at(r->g, ref)->type == BL_BOOL ? (bl_range){0, 1} : bl_range_of(r->f, ref);
    if (isfinite(range.low)) far.mean = bl_max(r->g, far.mean, bl_float(r->g, range.low));
    return isfinite(range.high) ? bl_min(r->g, far.mean, bl_float(r->g, range.high)) : far.mean;
}

bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near) {
    bl_ref far = far_field(r, ref);
    return bl_lerp(r->g, far, near, contrast_kept(r, ref));
}

bl_gradient bl_faded_gradient(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_choice *choice = bl_choice_at(r, ref);
    if (!(choice->fade_rate > 0 && choice->far_variance > 0) || choice->fades_operand ||
        !bl_is(r->f, ref, BL_SLOPED))
        return (bl_gradient){0};
    bl_gradient y = bl_hardware_gradient(r, ref);
    bl_ref kept = contrast_kept(r, ref);
    y.mean = bl_fade(r, ref, ref);
    for (int axis = 0; axis < BL_AXES; axis++) y.slope[axis] = bl_mul(g, y.slope[axis], kept);
    y.residual = bl_scale(g, bl_complement(g, kept), choice->far_variance);
    return y;
}

bl_ref bl_try_fades(const bl_subject *s, const bl_plan *plan, bl_ref ref, const float *rates,
                    bl_ref *kept, uint32_t count) {
    bl_rewriter r = bl_rewriter_for(s, plan);
    bl_ref pattern = pattern_of(&r, ref), footprint = footprint_in_periods(&r, pattern);
    for (uint32_t i = 0; i < count; i++) kept[i] = kept_at(&r, pattern, footprint, rates[i]);
    return far_field(&r, ref);
}
