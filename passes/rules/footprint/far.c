#include "rules/footprint/far.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/blend.h"
#include "rules/footprint/phase.h"
#include "rules/footprint/room.h"
#include "scene/far_field.h"
#include "scene/spectrum.h"

/* Of a pattern's variance: its harmonics never account for more than the rest. */
#define LEAST_LEFT 0.05f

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

/* What is left of the harmonics: their sum, and their variance over a period. */
static bl_moments harmonics_of(bl_rewriter *r, bl_ref pattern, unsigned count) {
    bl_graph *g = r->g;
    bl_moments sum = {bl_float(g, 0), bl_float(g, 0)};
    const bl_spectrum *spectrum = count ? bl_spectrum_of(r->f, pattern) : NULL;
    for (uint32_t i = 0; i < count && i < spectrum->count; i++) {
        const bl_harmonic *h = &spectrum->harmonics[i];
        bl_moments phase = phase_along(r, spectrum->axes, h);
        bl_results wave = BL_BUILTIN(g, "bl_harmonic", phase.mean, phase.variance);
        bl_ref amplitude = bl_scale(g, wave.at[1], h->amplitude);
        sum.mean = bl_mad(g, wave.at[0], amplitude, sum.mean);
        sum.variance = bl_add(g, sum.variance, bl_scale(g, bl_square(g, amplitude), 0.5f));
    }
    return sum;
}

static bl_ref far_pattern(bl_rewriter *r, bl_ref pattern) {
    const bl_choice *choice = bl_choice_at(r, pattern);
    bl_ref far =
        bl_offset(r->g, harmonics_of(r, pattern, choice->harmonics).mean, choice->far_mean);
    return bl_within_range(r, pattern, far);
}

/* Under one pixel, the harmonics shift the pattern's values and narrow their spread. This moves the
 * level instead. Near an end of the pattern's range that would smear a small dot, so there it
 * stays. */
static bl_ref against_harmonics(bl_rewriter *r, bl_ref pattern, unsigned count, bl_ref level) {
    bl_graph *g = r->g;
    const bl_far_field *far = bl_far_field_of(r->f, pattern);
    if (!count) return level;
    bl_moments shown = harmonics_of(r, pattern, count);
    bl_ref left = bl_complement(g, bl_scale(g, shown.variance, 1 / far->variance));
    bl_ref widening = bl_op1(g, BL_RSQRT, bl_max(g, left, bl_float(g, LEAST_LEFT)));
    bl_ref moved = bl_mul(g, bl_offset(g, bl_sub(g, level, shown.mean), -far->mean), widening);
    float half = (far->seen.high - far->seen.low) / 2;
    bl_ref off_middle = bl_offset(g, bl_scale(g, level, 1 / half), -(far->seen.low + half) / half);
    bl_ref at_end = bl_min(g, bl_square(g, bl_square(g, off_middle)), bl_float(g, 1));
    return bl_lerp(g, bl_offset(g, moved, far->mean), level, at_end);
}

/* The share of the pattern below a level, which is itself spread with this variance. */
static bl_ref share_below(bl_graph *g, const bl_distribution *d, bl_ref level, bl_ref variance) {
    bl_ref share = bl_float(g, 0);
    for (uint32_t i = 0; i < d->count; i++) {
        float per_width = 1 / (d->knots[i + 1] - d->knots[i]);
        bl_ref along = bl_offset(g, bl_scale(g, level, per_width), -d->knots[i] * per_width);
        bl_ref ramp =
            BL_BUILTIN(g, "bl_linear_ramp", along, bl_scale(g, variance, per_width * per_width))
                .at[0];
        share = bl_add(g, share, bl_scale(g, ramp, d->shares[i]));
    }
    return share;
}

static bl_ref far_edge(bl_rewriter *r, bl_ref edge) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, edge);
    bl_cut_pattern cut = bl_pattern_under(r->f, edge);
    bl_distribution d = bl_distribution_of(r->f, cut.pattern);
    bl_ref zero = bl_float(g, 0),
           offset = bl_given(r->f, bl_gap_of(r->f, edge).value, &cut.pattern, &zero, 1);
    bl_ref per_slope = bl_div(g, bl_float(g, 1), cut.slope);
    bl_ref width =
        n->op == BL_SMOOTHSTEP ? bl_mul(g, bl_sub(g, n->args[1], n->args[0]), per_slope) : zero;
    bl_ref level = bl_mul(g, bl_neg(g, offset), per_slope);
    level = against_harmonics(r, cut.pattern, bl_choice_at(r, edge)->harmonics, level);
    bl_ref below = share_below(g, &d, level, bl_scale(g, bl_square(g, width), 0.05f));
    bl_ref rise = n->op == BL_SMOOTHSTEP ? width : cut.slope;
    bl_ref falls = bl_less(g, n->type == BL_BOOL ? bl_neg(g, rise) : rise, zero);
    bl_ref far = bl_select(g, falls, below, bl_complement(g, below));
    if (n->op == BL_SIGN) far = bl_offset(g, bl_scale(g, far, 2), -1);
    bl_only_where(r, bl_moves(g, bl_square(g, cut.slope), zero));
    return far;
}

bl_ref bl_far_value(bl_rewriter *r, bl_ref ref) {
    bl_ref far = bl_choice_at(r, ref)->fades_operand ? far_edge(r, ref) : far_pattern(r, ref);
    return bl_named(r->g, "far_field", far);
}
