#include "rules/footprint/fade.h"

#include "analysis/causes.h"
#include "ir/library.h"
#include "rules/footprint/far.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/phase.h"
#include "scene/far_field.h"
#include "scene/spectrum.h"

#include <math.h>

enum { MAX_TERMS = 2, MAX_STEPS = 1024 };

/* How far from a turn and a scaling a map may be, and still share a footprint. */
#define SIMILAR 0.1f
/* Of the footprint that halves the contrast: where a fade with harmonics starts. */
#define ONSET 0.5f
/* Per squared period along a pattern's stripes: the fastest fade, which halves stripes that are 5
 * pixels apart. */
#define STRIPE_RATE 100.0f
/* The same per squared grain of any pattern. It halves random cells that are 1.6 pixels wide. */
#define GRAIN_RATE 5.0f

static bl_ref pattern_of(const bl_rewriter *r, bl_ref ref) {
    return r->plan->choices[ref].fades_operand ? bl_pattern_under(r->f, ref).pattern : ref;
}

/* A smooth value as a sum of others with constant weights. */
typedef struct mixture {
    bl_ref terms[MAX_TERMS];
    uint32_t count;
    float weights[MAX_TERMS];
} mixture;

static bool add_terms(const bl_facts *f, mixture *m, bl_ref ref, float weight, int *steps_left) {
    bl_affine form = bl_affine_of(f, ref);
    float factor = 1;
    if (!bl_is(f, ref, BL_VARIES)) return true;
    if (--*steps_left < 0) return false;
    if (bl_is_float(f->g, form.scale, &factor)) ref = form.base, weight *= factor;
    const bl_node *n = bl_at(f->g, ref);
    uint32_t half = n->count / 2, at = 0;
    if (n->op == BL_ADD || n->op == BL_SUB)
        return add_terms(f, m, n->args[0], weight, steps_left) &&
               add_terms(f, m, n->args[1], n->op == BL_SUB ? -weight : weight, steps_left);
    for (uint32_t fixed = 0; n->op == BL_DOT && fixed <= half; fixed += half) {
        uint32_t i = 0;
        while (i < half && bl_is_float(f->g, n->args[fixed + i], NULL)) i++;
        if (i < half) continue;
        for (i = 0; i < half && bl_is_float(f->g, n->args[fixed + i], &factor); i++)
            if (!add_terms(f, m, n->args[half - fixed + i], weight * factor, steps_left))
                return false;
        return true;
    }
    while (at < m->count && m->terms[at] != ref) at++;
    if (at == MAX_TERMS) return false;
    m->count += at == m->count;
    m->terms[at] = ref, m->weights[at] += weight;
    return true;
}

/* Turning a pair of coordinates keeps the sum of their variances, so octaves that are turned and
 * scaled share the footprint of the first. 0 if these are no such pair. */
static bl_ref footprint_if_turned(bl_rewriter *r, bl_refs phases) {
    bl_graph *g = r->g;
    mixture m = {0};
    float rows[2][MAX_TERMS], period;
    bl_ref seen[2] = {0};
    for (uint32_t i = 0, count = 0; i < phases.count; i++) {
        bl_ref x = bl_at(g, phases.at[i])->args[0];
        int steps_left = MAX_STEPS;
        if (!bl_is_float(g, bl_period_of(g, phases.at[i]), &period) || period != 1) return 0;
        if (x == seen[0] || x == seen[1]) continue;
        if (count == 2 || bl_is(r->f, x, BL_ROUGH) || !add_terms(r->f, &m, x, 1, &steps_left))
            return 0;
        for (int k = 0; k < MAX_TERMS; k++) rows[count][k] = m.weights[k], m.weights[k] = 0;
        seen[count++] = x;
    }
    if (!seen[1] || m.count != 2 || rows[0][1] == 0) return 0;
    float first = rows[0][0] * rows[0][0] + rows[1][0] * rows[1][0],
          second = rows[0][1] * rows[0][1] + rows[1][1] * rows[1][1],
          shear = rows[0][0] * rows[0][1] + rows[1][0] * rows[1][1];
    if (!(fabsf(first - second) + 2 * fabsf(shear) < SIMILAR * first)) return 0;
    return bl_scale(g, bl_add(g, bl_variance_of(r, m.terms[0]), bl_variance_of(r, m.terms[1])),
                    (first + second) / 2);
}

/* Each coordinate counts once, by its longest period: that is the last to fade. */
static bl_ref footprint_in_periods(bl_rewriter *r, bl_ref pattern) {
    bl_graph *g = r->g;
    bl_refs phases = bl_phases_of(r->f, pattern), coordinates = {0};
    bl_map variances = {0};
    bl_ref total = footprint_if_turned(r, phases);
    if (total) return total;
    /* Noise has no edges to keep crisp, though on the pixels' own grid it may be meant as grain. */
    bool is_noise =
        bl_is(r->f, pattern, BL_HASHED) && bl_far_field_of(r->f, pattern)->is_continuous;
    for (uint32_t i = 0; i < phases.count; i++) {
        bl_ref base = bl_affine_of(r->f, bl_at(g, phases.at[i])->args[0]).base;
        bool is_soft = is_noise && bl_at(g, base)->op != BL_COORD;
        bl_ref variance =
            is_soft ? bl_unwarped_blur_of(r, phases.at[i]) : bl_phase_of(r, phases.at[i]).variance;
        bl_ref other = bl_map_get(&variances, base);
        if (!other) BL_PUSH(g->arena, coordinates, base);
        bl_map_set(g->arena, &variances, base, other ? bl_min(g, other, variance) : variance);
    }
    total = bl_float(g, 0);
    for (uint32_t i = 0; i < coordinates.count; i++)
        total = bl_add(g, total, bl_map_get(&variances, coordinates.at[i]));
    return total;
}

/* The share of the pattern's variance that the plan's harmonics carry across these stripes. */
static float carried(const bl_rewriter *r, bl_ref ref, const bl_stripes *stripes) {
    const bl_choice *choice = bl_choice_at(r, ref);
    if (!choice->harmonics) return 0;
    const bl_spectrum *spectrum = bl_spectrum_of(r->f, pattern_of(r, ref));
    float sum = 0;
    for (uint32_t i = 0; i < choice->harmonics && i < spectrum->count; i++) {
        const bl_harmonic *h = &spectrum->harmonics[i];
        bool is_across = stripes->phases[1]
                             ? h->frequency[0] == h->frequency[1]
                             : h->frequency[stripes->phases[0] == spectrum->axes[0]] == 0;
        if (is_across) sum += h->amplitude * h->amplitude / 2;
    }
    return sum / bl_far_field_of(r->f, pattern_of(r, ref))->variance;
}

/* The least footprint across any stripes that the far field lacks; 0 if there are none. */
static bl_ref footprint_across_stripes(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_structure *structure = bl_structure_of(r->f, pattern_of(r, ref));
    bl_ref least = 0;
    for (uint32_t i = 0; i < structure->stripes.count; i++) {
        const bl_stripes *stripes = &structure->stripes.at[i];
        const bl_ref *phases = stripes->phases;
        if (stripes->strength - carried(r, ref, stripes) < BL_LEAST_STRUCTURE) continue;
        bl_ref across = bl_unwarped_blur_of(r, phases[0]);
        if (phases[1])
            across =
                bl_sub(g, bl_add(g, across, bl_unwarped_blur_of(r, phases[1])),
                       bl_scale(g, bl_abs(g, bl_phase_covariance(r, phases[0], phases[1])), 2));
        least = least ? bl_min(g, least, across) : across;
    }
    return least;
}

/* 1 where the fade halves the contrast. Stripes that are in plain sight hold it back, however fine
 * the pattern is along them. */
static bl_ref progress_of(bl_rewriter *r, bl_ref ref, float rate) {
    bl_graph *g = r->g;
    bl_ref pattern = pattern_of(r, ref), stripes = footprint_across_stripes(r, ref);
    bl_ref progress = bl_scale(g, bl_named(g, "footprint", footprint_in_periods(r, pattern)), rate);
    return stripes ? bl_min(g, progress, bl_scale(g, stripes, STRIPE_RATE)) : progress;
}

/* Harmonics are dear, so a fade that has them starts late, and nearer pixels branch around it.
 * Samples have a branch of their own. */
static bool starts_late(const bl_choice *choice) {
    return choice->harmonics && !bl_is_of_family(choice, BL_SAMPLES);
}

static bl_ref kept_at(bl_rewriter *r, bl_ref ref, float rate) {
    bl_graph *g = r->g;
    bool is_random = bl_is(r->f, pattern_of(r, ref), BL_HASHED);
    const char *curve = is_random ? "bl_random_fade" : "bl_periodic_fade";
    bl_ref x = progress_of(r, ref, rate);
    if (!starts_late(bl_choice_at(r, ref))) return BL_BUILTIN(g, curve, x).at[0];
    x = bl_max(g, bl_offset(g, bl_scale(g, x, 1 / (1 - ONSET)), -ONSET / (1 - ONSET)),
               bl_float(g, 0));
    return is_random ? BL_BUILTIN(g, curve, x).at[0] : bl_op1(g, BL_EXP2, bl_neg(g, x));
}

static bl_ref contrast_kept(bl_rewriter *r, bl_ref ref) {
    return kept_at(r, ref, r->plan->choices[ref].fade_rate);
}

/* Harmonics carry on all that is finer than a period. */
float bl_fastest_fade(const bl_facts *f, bl_ref ref, const bl_choice *fade) {
    float grain =
        bl_structure_of(f, fade->fades_operand ? bl_pattern_under(f, ref).pattern : ref)->grain;
    return fade->harmonics && grain < 1 ? INFINITY : GRAIN_RATE / (grain * grain);
}

bool bl_can_fade(const bl_facts *f, bl_ref ref, bool fades_operand) {
    bl_ref pattern = fades_operand ? bl_pattern_under(f, ref).pattern : ref;
    if (!pattern || !bl_far_field_of(f, pattern)->is_pattern) return false;
    return !bl_structure_of(f, pattern)->has_slow_part &&
           (!fades_operand || bl_distribution_of(f, pattern).count);
}

/* A uniform of 0 stops one phase, however fine the others are. It may stop within a thin line. */
static void require_motion(bl_rewriter *r, bl_ref pattern) {
    bl_refs phases = bl_phases_of(r->f, pattern);
    for (uint32_t i = 0; phases.count > 1 && i < phases.count; i++) {
        bl_ref scale = bl_affine_of(r->f, bl_at(r->g, phases.at[i])->args[0]).scale;
        bl_only_where(r, bl_less(r->g, bl_float(r->g, 0), bl_abs(r->g, scale)));
    }
}

bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near) {
    bl_graph *g = r->g;
    const bl_choice *choice = bl_choice_at(r, ref);
    if (choice->fades_operand && !bl_can_fade(r->f, ref, true)) return near;
    require_motion(r, pattern_of(r, ref));
    bl_ref far = bl_far_value(r, ref), faded = bl_lerp(g, far, near, contrast_kept(r, ref));
    if (!starts_late(choice)) return faded;
    return bl_beyond(g, progress_of(r, ref, choice->fade_rate), ONSET, faded, near);
}

bl_gradient bl_faded_gradient(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    const bl_choice *choice = bl_choice_at(r, ref);
    if (!(choice->fade_rate > 0 && choice->far_variance > 0) || choice->fades_operand ||
        !bl_is(r->f, ref, BL_SLOPED))
        return (bl_gradient){0};
    bl_ref kept = contrast_kept(r, ref);
    bl_gradient y = bl_measured_gradient(r, ref, bl_fade(r, ref, ref));
    y.residual = bl_scale(g, bl_complement(g, kept), choice->far_variance);
    return y;
}

bl_ref bl_try_fades(const bl_subject *s, const bl_plan *plan, bl_ref ref, const float *rates,
                    bl_ref *kept, uint32_t count) {
    bl_rewriter r = bl_rewriter_for(s, plan);
    for (uint32_t i = 0; i < count; i++) kept[i] = kept_at(&r, ref, rates[i]);
    return bl_far_value(&r, ref);
}
