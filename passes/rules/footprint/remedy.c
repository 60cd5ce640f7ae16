#include "rules/footprint/remedy.h"

#include "ir/build.h"
#include "ir/evaluate.h"
#include "sampling/samples.h"

#include <math.h>

enum { QUADS = 384, LANES = 4 * QUADS, TRUTH_SAMPLES = 32, PERIODS = 16, LEAST_GAIN = 4 };

/* Footprints run evenly over this many octaves. */
#define NEAREST 0.04f
#define OCTAVES 7.0f
#define FAR_FROM 1.5f
/* Of the near field's contrast. A filter that leaves less in the far field is a whole one. */
#define LEAST_FAR_CONTRAST 0.03f
/* The cheapest remedy that leaves no more than this share of the error is taken. */
#define GOOD_SHARE 0.42f
/* In pixels. Over so short a way, only a jump covers half the pattern's range. */
#define NUDGE 0.04f

typedef struct trial {
    const bl_self_filtered *pattern;
    bl_ref root, gain;
    bl_evaluator e;
    float sigma;
    float footprint[QUADS]; /* squared */
    float slopes[QUADS][BL_PATTERN_AXES][2];
    float plain[LANES], truth[LANES], tried[LANES];
} trial;

static bool is_axis(const void *context, bl_ref ref) {
    const bl_self_filtered *p = context;
    for (uint32_t axis = 0; axis < p->axes; axis++)
        if (p->coordinates[axis] == ref) return true;
    return false;
}

/* Each quad sees a floor at its own distance, slant and heading, with its own uniforms. */
static void set_scene(trial *t) {
    for (uint32_t q = 0; q < QUADS; q++) {
        float size = NEAREST * bl_exp2f(OCTAVES * (float)q / QUADS),
              slant = 0.2f + 0.8f * bl_random(1, q);
        for (uint32_t axis = 0; axis < t->pattern->axes; axis++) {
            float heading = 6.2831853f * bl_random(2, q) + 1.5707963f * (float)axis;
            float x = size * slant * bl_cosf(heading), y = size * bl_sinf(heading);
            t->slopes[q][axis][0] = x, t->slopes[q][axis][1] = y;
            t->footprint[q] += x * x + y * y;
        }
    }
    for (uint32_t i = 0; i < t->e.leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(&t->e, t->e.leaves.at[i]);
        for (uint32_t k = 0; k < LANES; k++) lanes[k].f = bl_exp2f(1 - 5 * bl_random(8 + i, k / 4));
    }
    bl_evaluate(&t->e, BL_HOLD_NOTHING);
}

/* Far quads lie further out as well, which shows up a pattern that grows. */
static void run(trial *t, float gain, const bl_pixel_sample *samples, unsigned count, float *out) {
    bl_scalar *gains = bl_lanes(&t->e, t->gain);
    for (uint32_t k = 0; k < LANES; k++) out[k] = 0, gains[k].f = gain;
    for (const bl_pixel_sample *at = samples; at < samples + count; at++) {
        for (uint32_t axis = 0; axis < t->pattern->axes; axis++) {
            bl_scalar *lanes = bl_lanes(&t->e, t->pattern->coordinates[axis]);
            const bl_scalar *period = bl_lanes(&t->e, t->pattern->periods[axis]);
            for (uint32_t k = 0; k < LANES; k++) {
                const float *slope = t->slopes[k / 4][axis];
                float reach = t->footprint[k / 4] < FAR_FROM * FAR_FROM ? PERIODS : 4 * PERIODS;
                lanes[k].f = period[k].f * (reach * bl_random(3 + axis, k / 4) +
                                            slope[0] * ((float)(k & 1) + at->x) +
                                            slope[1] * ((float)(k >> 1 & 1) + at->y));
            }
        }
        bl_evaluate(&t->e, BL_HOLD_NOTHING);
        const bl_scalar *values = bl_lanes(&t->e, t->root);
        for (uint32_t k = 0; k < LANES; k++) out[k] += values[k].f / (float)count;
    }
}

static void run_samples(trial *t, float gain, unsigned count, float *out) {
    bl_pixel_sample samples[TRUTH_SAMPLES] = {{0}};
    if (count > 1) bl_unshared_lattice(count, t->sigma, samples);
    run(t, gain, samples, count, out);
}

typedef struct spread {
    float mean, deviation, range;
} spread;

/* Over the quads whose squared footprint lies between the bounds. */
static spread spread_of(const trial *t, const float *values, float from, float to) {
    double sum = 0, squares = 0, count = 0;
    float low = INFINITY, high = -INFINITY;
    for (uint32_t k = 0; k < LANES; k++) {
        if (t->footprint[k / 4] < from || t->footprint[k / 4] >= to) continue;
        sum += values[k], squares += (double)values[k] * values[k], count++;
        low = fminf(low, values[k]), high = fmaxf(high, values[k]);
    }
    double mean = sum / count;
    return (spread){(float)mean, (float)sqrt(fmax(squares / count - mean * mean, 0)), high - low};
}

/* As bl_far_field_kept has it. */
static float faded(float value, float footprint, const bl_remedy *fade) {
    float root = 1 / (1 + fade->rate * fmaxf(footprint - BL_FADE_FROM, 0));
    return fade->mean + (value - fade->mean) * root * root;
}

static float error_of(const trial *t, const float *values, const bl_remedy *fade, float up_to) {
    double sum = 0;
    for (uint32_t k = 0; k < LANES; k++) {
        double error = faded(values[k], t->footprint[k / 4], fade) - t->truth[k];
        if (t->footprint[k / 4] < up_to) sum += error * error;
    }
    return (float)sqrt(sum);
}

/* The Gaussian would have even a sound ramp twice as wide. That is the author's to choose. */
static float fit_gain(trial *t) {
    static const float GAINS[] = {1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64};
    float best = 1, least = INFINITY;
    for (size_t i = 0; i < sizeof GAINS / sizeof *GAINS; i++) {
        run_samples(t, GAINS[i], 1, t->tried);
        float error = error_of(t, t->tried, &(bl_remedy){0}, BL_FADE_FROM);
        if (error < least) least = error, best = GAINS[i];
    }
    float before = error_of(t, t->plain, &(bl_remedy){0}, BL_FADE_FROM);
    return best >= LEAST_GAIN && least < before / 2 ? best : 1;
}

static bool jumps(trial *t, float gain, float range) {
    float *nudged = t->plain;
    run_samples(t, gain, 1, t->tried);
    run(t, gain, &(bl_pixel_sample){.x = NUDGE, .y = NUDGE}, 1, nudged);
    for (uint32_t k = 0; k < LANES; k++)
        if (t->footprint[k / 4] < 1 && fabsf(nudged[k] - t->tried[k]) > range / 2) return true;
    return false;
}

static float fit_fade(trial *t, bl_remedy *remedy) {
    bl_remedy fade = {.rate = 0.5f,
                      .mean = spread_of(t, t->truth, FAR_FROM * FAR_FROM, INFINITY).mean};
    float least = INFINITY;
    run_samples(t, remedy->gain, 1, t->tried);
    for (int step = 0; step < 16; step++) {
        float error = error_of(t, t->tried, &fade, INFINITY);
        if (error < least) least = error, remedy->rate = fade.rate, remedy->mean = fade.mean;
        fade.rate *= 1.4142135f;
    }
    return least;
}

bl_remedy bl_remedy_for(const bl_facts *f, const bl_self_filtered *p, float sigma) {
    bl_graph *g = f->g;
    trial *t = BL_NEW(g->arena, trial, 1);
    t->pattern = p, t->sigma = sigma;
    t->gain = bl_intern(g, BL_PARAM, BL_FLOAT, 0, NULL, 0);
    t->root = bl_pattern_with(f, p, t->gain, NULL);
    bl_ref roots[2 + BL_PATTERN_AXES] = {t->root, t->gain};
    for (uint32_t axis = 0; axis < p->axes; axis++) roots[2 + axis] = p->periods[axis];
    t->e = bl_evaluator_create(g, roots, 2 + p->axes,
                               (bl_evaluation){.lanes = LANES, .cut = is_axis, .context = p});
    set_scene(t);
    run_samples(t, 1, 1, t->plain);
    spread near = spread_of(t, t->plain, 0, BL_FADE_FROM),
           far = spread_of(t, t->plain, FAR_FROM * FAR_FROM, INFINITY);
    bool is_bounded = far.range < 2 * near.range;
    if (!is_bounded || !(far.deviation > LEAST_FAR_CONTRAST * near.deviation))
        return (bl_remedy){0};

    run_samples(t, 1, TRUTH_SAMPLES, t->truth);
    float good = GOOD_SHARE * error_of(t, t->plain, &(bl_remedy){0}, INFINITY);
    bl_remedy remedy = {.is_needed = true, .gain = p->has_settings ? 1 : fit_gain(t)};
    if (p->has_twin && jumps(t, remedy.gain, near.range)) return (bl_remedy){0};
    if (!p->has_settings && fit_fade(t, &remedy) <= good) return remedy;
    run_samples(t, remedy.gain, 4, t->tried);
    remedy.rate = 0;
    remedy.samples = error_of(t, t->tried, &remedy, INFINITY) <= good ? 4 : BL_MOST_REMEDY_SAMPLES;
    return remedy;
}
