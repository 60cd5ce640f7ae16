/* A half-filtered pattern: its author's fwidth smooths the near field, and the far field aliases.
 *
 *   ramps far under a pixel wide    the author's derivatives are multiplied by a gain
 *   the far field has one mean      mean + (pattern - mean) * kept(footprint)
 *   it has not                      a few samples of the pattern alone, in the far field
 *
 * A sound near field stays as it is. */
#include "ir/library.h"
#include "rules/footprint/remedy.h"
#include "rules/footprint/taps.h"
#include "sampling/samples.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_self_filtered pattern;
    return bl_find_self_filtered(&s->facts, s->roots, ref, &pattern) &&
           bl_remedy_for(&s->facts, &pattern, s->sigma).is_needed;
}

/* In periods, squared. */
static bl_ref footprint_of(bl_graph *g, const bl_self_filtered *p, const bl_slopes *slopes) {
    bl_ref sum = bl_float(g, 0);
    for (uint32_t axis = 0; axis < p->axes; axis++) {
        bl_ref per_period = bl_div(g, bl_float(g, 1), bl_square(g, p->periods[axis]));
        sum = bl_mad(g, bl_dot(g, slopes[axis].along, slopes[axis].along, 2), per_period, sum);
    }
    return sum;
}

static bl_ref mean_of_samples(const bl_rewriter *r, const bl_self_filtered *p,
                              const bl_remedy *remedy, const bl_slopes *slopes) {
    bl_graph *g = r->g;
    bl_pixel_sample samples[BL_MOST_REMEDY_SAMPLES];
    bl_unshared_lattice(remedy->samples, r->s->sigma, samples);
    bl_ref sum = bl_float(g, 0), shifts[BL_PATTERN_AXES];
    for (unsigned k = 0; k < remedy->samples; k++) {
        for (uint32_t axis = 0; axis < p->axes; axis++)
            shifts[axis] = bl_shift_over(g, slopes[axis], samples[k].x, samples[k].y);
        sum = bl_add(g, sum, bl_pattern_with(r->f, p, bl_float(g, remedy->gain), shifts));
    }
    return bl_scale(g, sum, 1 / (float)remedy->samples);
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_self_filtered p;
    if (!bl_find_self_filtered(r->f, r->s->roots, ref, &p)) return bl_mean(0);
    bl_remedy remedy = bl_remedy_for(r->f, &p, r->s->sigma);
    if (!remedy.is_needed) return bl_mean(0);
    bl_slopes slopes[BL_PATTERN_AXES];
    for (uint32_t axis = 0; axis < p.axes; axis++)
        slopes[axis] = bl_unwrapped_slopes(r, p.coordinates[axis]);
    bl_ref footprint = footprint_of(g, &p, slopes);
    bl_ref near = bl_pattern_with(r->f, &p, bl_float(g, remedy.gain), NULL);
    if (!remedy.samples) {
        bl_ref excess = bl_offset(g, footprint, -BL_FADE_FROM);
        bl_ref kept = BL_BUILTIN(g, "bl_far_field_kept", excess, bl_float(g, remedy.rate)).at[0];
        return bl_mean(bl_lerp(g, bl_float(g, remedy.mean), near, kept));
    }
    bl_ref share = bl_scale(g, bl_offset(g, footprint, -BL_SAMPLES_FROM),
                            1 / (BL_SAMPLES_BY - BL_SAMPLES_FROM));
    bl_ref far =
        bl_lerp(g, near, mean_of_samples(r, &p, &remedy, slopes), bl_min(g, share, bl_float(g, 1)));
    bl_ref is_far = bl_less(g, bl_float(g, 0), share);
    return bl_mean(bl_select(g, bl_branch_on(g, is_far), far, near));
}

const bl_rule bl_half_filtered_rule = {.name = "far",
                                       .finding = "half-filtered pattern",
                                       .effect = "far field filtered",
                                       .family = BL_SUBSTITUTE,
                                       .averages_linearly = true,
                                       .share = 0.4f,
                                       .matches = matches,
                                       .emit = emit};
