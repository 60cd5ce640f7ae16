/* A Fourier transform at the scatter's scattered points. It steps in half cycles per period,
 * because a checkerboard repeats every two cells. */
#include "scene/spectrum.h"

#include "analysis/causes.h"
#include "scene/far_field.h"
#include "scene/scatter.h"

#include <math.h>

enum {
    LANES = BL_SCATTER_LANES,
    POINTS = LANES * (BL_SCATTER_ROUNDS - BL_PAIRED_ROUNDS),
    STEPS_ON_AXIS = 8,
    STEPS_OFF_AXIS = 4,
    PHASES = 16 /* to which each is rounded, so that patterns on one tiling share their cosines */
};

#define PI 3.14159265f
#define LEAST_ENERGY 0.008f /* of the variance; the points' own noise gives each step 0.001 */

typedef struct phasor {
    float re, im;
} phasor;

typedef struct transform {
    phasor sums[STEPS_ON_AXIS + 1][2 * STEPS_OFF_AXIS + STEPS_ON_AXIS + 1];
    int reach[BL_SPECTRUM_AXES]; /* in steps; 0 for an axis that has no harmonics */
} transform;

static phasor times(phasor a, phasor b) {
    return (phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* The steps on the second axis that go with step `i` of the first: half of the plane, less zero. */
static void steps_beside(const transform *t, int i, int *first, int *last) {
    int off_axis = t->reach[1] && i <= STEPS_OFF_AXIS ? STEPS_OFF_AXIS : 0;
    *first = i ? -off_axis : 1;
    *last = i ? off_axis : t->reach[1];
}

static void add_point(transform *t, const float *u, float value) {
    phasor powers[BL_SPECTRUM_AXES][STEPS_ON_AXIS + 1] = {{{value, 0}}, {{1, 0}}};
    for (int axis = 0; axis < BL_SPECTRUM_AXES; axis++) {
        phasor step = {bl_cosf(PI * u[axis]), -bl_sinf(PI * u[axis])};
        for (int k = 1; k <= STEPS_ON_AXIS; k++) powers[axis][k] = times(powers[axis][k - 1], step);
    }
    for (int i = 0, j, last; i <= t->reach[0]; i++) {
        for (steps_beside(t, i, &j, &last); j <= last; j++) {
            phasor across = j < 0 ? (phasor){powers[1][-j].re, -powers[1][-j].im} : powers[1][j];
            phasor term = times(powers[0][i], across), *sum = &t->sums[i][STEPS_OFF_AXIS + j];
            sum->re += term.re, sum->im += term.im;
        }
    }
}

static void add_round(transform *t, bl_scatter *s, const bl_ref *axes, uint32_t round) {
    bl_graph *g = s->f->g;
    float values[LANES], mean = bl_far_field_of(s->f, s->root)->mean;
    const bl_scalar *operands[BL_SPECTRUM_AXES] = {0}, *periods[BL_SPECTRUM_AXES] = {0};
    bl_scatter_round(s, round, NULL, values);
    for (int axis = 0; axis < BL_SPECTRUM_AXES && axes[axis]; axis++) {
        operands[axis] = bl_lanes(&s->evaluator, bl_at(g, axes[axis])->args[0]);
        periods[axis] = bl_evaluate_also(&s->evaluator, bl_period_of(g, axes[axis]));
    }
    for (uint32_t k = 0; k < LANES; k++) {
        float u[BL_SPECTRUM_AXES] = {0};
        for (int axis = 0; axis < BL_SPECTRUM_AXES && axes[axis]; axis++)
            u[axis] = operands[axis][k].f / periods[axis][k].f;
        add_point(t, u, values[k] - mean);
    }
}

static void insert(bl_spectrum *spectrum, bl_harmonic harmonic) {
    uint32_t at = spectrum->count;
    if (spectrum->count < BL_MAX_HARMONICS) spectrum->count++;
    for (; at && fabsf(spectrum->harmonics[at - 1].amplitude) < fabsf(harmonic.amplitude); at--)
        if (at < BL_MAX_HARMONICS) spectrum->harmonics[at] = spectrum->harmonics[at - 1];
    if (at < BL_MAX_HARMONICS) spectrum->harmonics[at] = harmonic;
}

static void keep_strongest(const transform *t, float variance, bl_spectrum *spectrum) {
    for (int i = 0, j, last; i <= t->reach[0]; i++) {
        for (steps_beside(t, i, &j, &last); j <= last; j++) {
            phasor sum = t->sums[i][STEPS_OFF_AXIS + j];
            float amplitude = 2 * sqrtf(sum.re * sum.re + sum.im * sum.im) / POINTS;
            if (!(amplitude * amplitude / 2 > LEAST_ENERGY * variance)) continue;
            float phase = roundf(bl_atan2f(sum.im, sum.re) / (2 * PI) * PHASES) / PHASES;
            float half_turns = floorf(2 * phase);
            if (fabsf(half_turns) == 1) amplitude = -amplitude;
            insert(spectrum,
                   (bl_harmonic){{(float)i / 2, (float)j / 2}, amplitude, phase - half_turns / 2});
        }
    }
}

/* A coordinate that jumps, as in rows that are staggered, carries no wave from row to row. */
static void measure(bl_scatter *s, bl_spectrum *spectrum) {
    bl_refs axes = bl_scatter_axes(s);
    transform t = {0};
    if (axes.count > BL_SPECTRUM_AXES) return;
    for (uint32_t i = 0; i < axes.count; i++) {
        spectrum->axes[i] = axes.at[i];
        bool jumps = bl_is(s->f, bl_at(s->f->g, axes.at[i])->args[0], BL_BROKEN);
        t.reach[i] = jumps ? 0 : STEPS_ON_AXIS;
    }
    for (uint32_t round = BL_PAIRED_ROUNDS; round < BL_SCATTER_ROUNDS; round++)
        add_round(&t, s, spectrum->axes, round);
    keep_strongest(&t, bl_far_field_of(s->f, s->root)->variance, spectrum);
}

const bl_spectrum *bl_spectrum_of(const bl_facts *f, bl_ref ref) {
    if (f->spectra[ref]) return f->spectra[ref];
    bl_scatter scatter;
    const bl_far_field *far = bl_far_field_of(f, ref);
    bool is_random = bl_is(f, ref, BL_HASHED) && !bl_is(f, ref, BL_SWITCH) &&
                     (far->is_continuous || !bl_is(f, ref, BL_SLOPED));
    f->spectra[ref] = BL_NEW(f->g->arena, bl_spectrum, 1);
    if (far->is_pattern && !is_random && bl_start_scatter(f, ref, &scatter))
        measure(&scatter, f->spectra[ref]);
    return f->spectra[ref];
}
