#include "plan/fit.h"

#include "plan/constants.h"
#include "rules/footprint/fade.h"
#include "scene/far_field.h"
#include "scene/spectrum.h"

#include <math.h>

/* From 0.35 to 45 per squared period. A faster fade would dim a pattern that is in plain sight,
 * unless harmonics carry it on, and those go to 120.
 * Samples are right on average, so theirs stop at 4, which leaves a tile of four pixels white. */
enum { RATES = 13, MEAN_RATES = 11, SAMPLED_RATES = 6 };

typedef struct fitting {
    const bl_subject *s;
    bl_probe *p;
    bl_plan *plan;
    bl_ref ref;
    const float *near;
} fitting;

/* How many of the strongest each hold this share of the pattern's variance. */
static unsigned strong_harmonics(const bl_facts *f, bl_ref pattern, float share, unsigned most) {
    const bl_spectrum *spectrum = bl_spectrum_of(f, pattern);
    float least = 2 * share * bl_far_field_of(f, pattern)->variance;
    unsigned count = 0;
    while (count < spectrum->count && count < most &&
           spectrum->harmonics[count].amplitude * spectrum->harmonics[count].amplitude > least)
        count++;
    return count;
}

/* Whether a fade shows in pixels over which the value is constant. One that has hardly begun must
 * show less. */
static bool smudges(const fitting *t, const float *values, const float *left) {
    const float *truth = t->p->truth[t->ref], *plain = bl_probe_values(t->p, t->ref);
    float count = 0;
    for (uint32_t k = 0; truth && k < t->p->pixels; k++)
        if (fabsf(truth[k] - plain[k]) < 1e-5f &&
            fabsf(values[k] - t->near[k]) > (left[k] > 0.5f ? BL_GHOST / 2 : 1.5f * BL_GHOST))
            count++;
    return count > BL_SMUDGE_SHARE * (float)t->p->pixels;
}

/* Takes `fade` at its best rate, if that comes under the bar. Returns its share then, or else 0. */
static float try_fade(const fitting *t, bl_choice fade, float bar) {
    float rates[RATES], best = 0, last = INFINITY,
                        *values = BL_NEW(t->s->g->arena, float, t->p->pixels);
    bl_ref kept[RATES];
    for (int i = 0; i < RATES; i++) rates[i] = bl_exp2f(0.7f * (float)i - 1.5f);
    bl_choice *slot = &t->plan->choices[t->ref], chosen = *slot;
    *slot = fade;
    const float *far =
        bl_probe_values(t->p, bl_try_fades(t->s, t->plan, t->ref, rates, kept, RATES));
    int count = fade.harmonics && bar <= BL_GOOD_NEAR_FIELD ? RATES : MEAN_RATES;
    if (bl_is_of_family(&fade, BL_SAMPLES)) count = SAMPLED_RATES;
    float fastest = bl_fastest_fade(&t->s->facts, t->ref, &fade);
    for (int i = 0; i < count && rates[i] <= fastest; i++) {
        const float *left = bl_probe_values(t->p, kept[i]);
        for (uint32_t k = 0; k < t->p->pixels; k++)
            values[k] = far[k] + (t->near[k] - far[k]) * left[k];
        if (smudges(t, values, left)) break;
        bl_score score = bl_check_value(t->p, t->ref, values);
        if (score.share > last && i > MEAN_RATES / 2) break; /* past the best */
        last = score.share;
        if (score.fault || score.evidence < BL_CLAIM_WEIGHT || score.share >= bar) continue;
        bar = best = fmaxf(score.share, 1e-3f);
        chosen = fade;
        chosen.fade_rate = rates[i];
    }
    *slot = chosen;
    return best;
}

/* The probe has few grazing views, in which streaks show. So where the near field is good, the
 * harmonics need only do no harm: they are under a branch, and cost little. */
static float try_harmonics(const fitting *t, bl_choice fade, bl_ref pattern, float bar) {
    const bl_facts *f = &t->s->facts;
    if (!bl_is_of_family(&fade, BL_SAMPLES) && bar <= BL_GOOD_NEAR_FIELD) {
        fade.harmonics = strong_harmonics(f, pattern, BL_LEAST_CHEAP_HARMONIC, BL_MAX_HARMONICS);
        bar = fmaxf(bar, BL_BEST_CLOSED_SHARE);
    } else {
        fade.harmonics = strong_harmonics(f, pattern, BL_LEAST_HARMONIC, BL_MAX_FITTED_HARMONICS);
        for (unsigned i = 0; i < fade.harmonics; i++) bar *= BL_HARMONIC_WORTH;
    }
    return fade.harmonics ? try_fade(t, fade, bar) : 0;
}

static float fit_to(const fitting *t, bool fades_operand, float share) {
    const bl_facts *f = &t->s->facts;
    if (!bl_can_fade(f, t->ref, fades_operand)) return share;
    bl_ref pattern = fades_operand ? bl_pattern_under(f, t->ref).pattern : t->ref;
    const bl_far_field *far = bl_far_field_of(f, pattern);
    bl_choice fade = t->plan->choices[t->ref];
    fade.fades_operand = fades_operand;
    fade.far_mean = far->mean;
    fade.far_variance = far->is_continuous ? far->variance : 0;
    fade.harmonics = 0;
    float bar = share * BL_FADE_WORTH, found = try_fade(t, fade, bar);
    if (found > 0) share = bar = found;
    if (found > 0 && !far->is_continuous && bl_is(&t->s->facts, pattern, BL_HASHED) &&
        !bl_is_of_family(&fade, BL_SAMPLES))
        t->plan->choices[t->ref].fade_rate *= BL_CALMER;
    found = try_harmonics(t, fade, pattern, bar);
    return found > 0 ? found : share;
}

float bl_fit_fade(const bl_subject *s, bl_probe *p, bl_plan *plan, bl_ref ref, const float *near,
                  float share) {
    fitting t = {s, p, plan, ref, near};
    share = fit_to(&t, false, share);
    return share > BL_TRANSPARENT ? fit_to(&t, true, share) : share;
}
