#include "plan/fit.h"

#include "analysis/far_field.h"
#include "analysis/spectrum.h"

#include <math.h>

enum { RATES = 14, MAX_FITTED_HARMONICS = 4 };

/* A fade must bring the error down to this share of what it was, and each harmonic by as much. */
#define FADE_WORTH 0.88f
#define HARMONIC_WORTH 0.94f
/* The share of a pattern's variance that makes a harmonic worth trying. */
#define LEAST_ENERGY 0.06f

static unsigned strong_harmonics(const bl_search *search, bl_ref pattern) {
    const bl_spectrum *spectrum = bl_spectrum_of(&search->s->facts, pattern);
    float least = 2 * LEAST_ENERGY * bl_far_field_of(&search->s->facts, pattern)->variance;
    unsigned count = 0;
    while (count < spectrum->count && count < MAX_FITTED_HARMONICS &&
           spectrum->harmonics[count].amplitude * spectrum->harmonics[count].amplitude > least)
        count++;
    return count;
}

/* Sets the best rate in `fade`, and returns the share that it leaves. */
static float fit_rate(bl_search *search, bl_ref ref, const float *near, bl_choice *fade) {
    float rates[RATES], best = INFINITY;
    bl_ref kept[RATES];
    for (int i = 0; i < RATES; i++) rates[i] = bl_exp2f(0.7f * (float)i - 1.5f);
    bl_choice *slot = &search->plan.choices[ref], before = *slot;
    *slot = *fade;
    const float *far =
        bl_probe_values(&search->probe, search->rules->try_fades(search->s, &search->plan, ref,
                                                                 rates, kept, RATES));
    *slot = before;
    for (int i = 0; i < RATES; i++) {
        const float *left = bl_probe_values(&search->probe, kept[i]);
        float values[BL_PROBE_PIXELS];
        for (uint32_t k = 0; k < BL_PROBE_PIXELS; k++)
            values[k] = far[k] + (near[k] - far[k]) * left[k];
        float share = bl_search_share(search, ref, values);
        if (share < best) best = share, fade->fade_rate = rates[i];
    }
    return best;
}

static float fit_to(bl_search *search, bl_ref ref, bl_ref pattern, const float *near, float share,
                    bl_choice *choice) {
    const bl_far_field *far = bl_far_field_of(&search->s->facts, pattern);
    if (!far->is_pattern) return share;
    bl_choice fade = *choice;
    fade.fades_operand = pattern != ref;
    fade.far_mean = far->mean;
    fade.far_variance = far->is_continuous || fade.fades_operand ? far->variance : 0;
    fade.harmonics = 0;
    float tried = fit_rate(search, ref, near, &fade), bar = share * FADE_WORTH;
    if (tried < bar) *choice = fade, share = bar = tried;
    fade.harmonics = strong_harmonics(search, pattern);
    if (!fade.harmonics) return share;
    for (unsigned i = 0; i < fade.harmonics; i++) bar *= HARMONIC_WORTH;
    tried = fit_rate(search, ref, near, &fade);
    if (tried < bar) *choice = fade, share = tried;
    return share;
}

float bl_fit_fade(bl_search *search, bl_ref ref, const float *near, float share,
                  bl_choice *choice) {
    share = fit_to(search, ref, ref, near, share, choice);
    bl_ref under = share > search->tolerance / 2 ? bl_pattern_under(&search->s->facts, ref) : 0;
    return under ? fit_to(search, ref, under, near, share, choice) : share;
}
