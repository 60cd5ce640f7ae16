#include "rules/footprint/remedy.h"

#include "ir/build.h"
#include "scene/floor.h"

#include <math.h>

enum { LANES = BL_FLOOR_LANES, TRUTH_SAMPLES = 32, LEAST_GAIN = 4 };

/* Of the near field's contrast. A filter that leaves less in the far field is a whole one. */
#define LEAST_FAR_CONTRAST 0.03f
/* The cheapest remedy that leaves no more than this share of the error is taken. */
#define GOOD_SHARE 0.42f
/* In pixels. Over so short a way, only a jump covers half the pattern's range. */
#define NUDGE 0.04f

typedef struct trial {
    bl_floor floor;
    float sigma;
    float plain[LANES], truth[LANES], tried[LANES];
} trial;

static void run_samples(trial *t, float gain, unsigned count, float *out) {
    bl_pixel_sample samples[TRUTH_SAMPLES] = {{0}};
    if (count > 1) bl_unshared_lattice(count, t->sigma, samples);
    bl_run_floor(&t->floor, gain, samples, count, out);
}

typedef struct spread {
    float mean, deviation, range;
} spread;

/* Over the quads whose squared footprint lies between the bounds. */
static spread spread_of(const trial *t, const float *values, float from, float to) {
    double sum = 0, squares = 0, count = 0;
    float low = INFINITY, high = -INFINITY;
    for (uint32_t k = 0; k < LANES; k++) {
        if (t->floor.footprint[k / 4] < from || t->floor.footprint[k / 4] >= to) continue;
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
        double error = faded(values[k], t->floor.footprint[k / 4], fade) - t->truth[k];
        if (t->floor.footprint[k / 4] < up_to) sum += error * error;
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
    bl_run_floor(&t->floor, gain, &(bl_pixel_sample){.x = NUDGE, .y = NUDGE}, 1, nudged);
    for (uint32_t k = 0; k < LANES; k++)
        if (t->floor.footprint[k / 4] < 1 && fabsf(nudged[k] - t->tried[k]) > range / 2)
            return true;
    return false;
}

static float fit_fade(trial *t, bl_remedy *remedy) {
    bl_remedy fade = {.rate = 0.5f,
                      .mean = spread_of(t, t->truth, BL_FAR_FOOTPRINT, INFINITY).mean};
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
    bl_ref gain = bl_intern(g, BL_PARAM, BL_FLOAT, 0, NULL, 0);
    t->sigma = sigma;
    t->floor = (bl_floor){.root = bl_pattern_with(f, p, gain, NULL),
                          .setting = gain,
                          .axes = p->axes,
                          .coordinates = p->coordinates,
                          .periods = p->periods};
    bl_lay_floor(g, &t->floor);
    run_samples(t, 1, 1, t->plain);
    spread near = spread_of(t, t->plain, 0, BL_FADE_FROM),
           far = spread_of(t, t->plain, BL_FAR_FOOTPRINT, INFINITY);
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
