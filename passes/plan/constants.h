/* Every number that the planner chooses by. A share is our error over the plain shader's, and a
 * cost is a multiple of the plain shader's. Measurements are by the method of docs/benchmark.md. */
#ifndef BL_PLAN_CONSTANTS_H
#define BL_PLAN_CONSTANTS_H

#include "rules/contract/settings.h"

typedef struct bl_aims {
    /* The measure of a plan is share * cost ^ thrift, and the least wins. A supersampling loop's
     * share is cost ^ -0.6, so at 0.6 the measure is the inverse of the gain. */
    float thrift;
    float tolerance; /* share: a value whose closed form leaves more is still in doubt */
    float budget;    /* cost: what samples may come to on a typical picture */
} bl_aims;

static inline bl_aims bl_aims_of(bl_quality quality) {
    static const bl_aims aims[] = {
        [BL_QUALITY_FAST] = {.thrift = 0.9f, .tolerance = 0.7f, .budget = 2.8f},
        [BL_QUALITY_BALANCED] = {.thrift = 0.6f, .tolerance = 0.45f, .budget = 5.7f},
        [BL_QUALITY_BEST] = {.thrift = 0.1f, .tolerance = 0.1f, .budget = 80}};
    return aims[quality];
}

/* ---- Pricing ---- */

/* Multiply-adds that a wave costs before its shader does anything. */
#define BL_WAVE_OVERHEAD 8.0f
/* Multiply-adds of blending and the like, which the planner counts on both sides of a cost. Without
 * them, a shader of ten operations could afford no filter at all. */
#define BL_OTHER_WORK 32.0f
/* An edge crosses this many times as large a share of the 8x4 waves as of the quads. */
#define BL_WAVES_PER_QUAD 2.2f
/* Quads: the check's count of those that take a branch starts from this many at each level, of
 * which a sixth do. */
#define BL_PRIOR_QUADS 1.0f
/* Live values: up to the first, a wave runs at full speed. Each lane has the second in all. */
#define BL_FREE_REGISTERS 96.0f
#define BL_ALL_REGISTERS 256.0f
/* Cost: samples seldom come to less, even where few quads want them. */
#define BL_SAMPLES_COST 2.0f
/* A shader with lookups is one of an engine's hundreds. Samples may take it to this cost, or add
 * this many multiply-adds, whichever is more. */
#define BL_MATERIAL_COST 2.0f
#define BL_MATERIAL_ALLOWANCE 120.0f
/* Its patterns are often locked to the screen, and fewer samples than this beat against them. */
#define BL_MATERIAL_SAMPLES 4

/* ---- Checking ---- */

/* Colour: an error that no pixel of the check exceeds buys nothing. 5 steps of an 8-bit target. */
#define BL_VISIBLE 0.02f
/* Of a texture, per pixel: no coarser view of one is judged for that. */
#define BL_TEXTURED_FOOTPRINT 0.025f
/* Colour: a pixel this far outside all that its quad's samples saw is a ghost. Of the check's
 * pixels this share may be, since 96 samples miss a sparse pattern now and then. */
#define BL_GHOST 0.12f
#define BL_GHOST_SHARE 0.011f
/* Of the pixels: a fade that has hardly begun may show in this many where the value is constant. */
#define BL_SMUDGE_SHARE 0.01f
/* Squared share: what the check's own 24 samples account for, at 24 ^ -1.2. */
#define BL_NOISE_FLOOR 0.025
/* Of c (1 - c): the squared error of a test that covers c of a pixel, on average, at least. */
#define BL_ERROR_OF_COVERAGE 0.4f
/* Squared error over a value's variance: less is rounding. */
#define BL_EVIDENCE 2e-4
/* Of a value's contrast squared: the squared error of a pixel beside an edge, on average. */
#define BL_QUANTUM 0.03
/* Quads on an edge: a rule's own claim counts as much as this much evidence. */
#define BL_CLAIM_WEIGHT 1.0f
/* What samples everywhere leave depends little on the shader, so their figure counts this many
 * times more. */
#define BL_SAMPLES_SURER 10.0f
/* A level's squared error may be this many times plain's, plus this share of the worst level's. */
#define BL_WORSE 1.2
#define BL_WORSE_SLACK 0.03
/* Of its contrast squared: the squared error of a quad that an edge crosses. A speck has less. */
#define BL_FULL_EDGE 0.08f
/* Share: an edge that keeps this much of its error still looks jagged. */
#define BL_JAGGED 0.75f
/* Of the area at one level: that at the next, on a floor in perspective. */
#define BL_FARTHER 0.62
/* A level counts fully once it has this share of the worst level's squared error. */
#define BL_LEVEL_FLOOR 0.15

/* ---- Choosing ---- */

/* Of a simpler plan's measure: what another must come under, so a small edit changes little. */
#define BL_MARGIN 0.85f
/* Share: closed forms that leave no more are not given up for samples. */
#define BL_ENOUGH 0.25f
/* Share: a picture that keeps more is not cured, so the excess counts three times in a measure. */
#define BL_CURED 0.6f
/* Share: a rule that would read a mean which is left with more is not tried. */
#define BL_HOPELESS 0.65f
/* Share: no closed form does better on the benchmark's median shader, whatever the check says. */
#define BL_BEST_CLOSED_SHARE 0.1f
/* Share: a rule that is measured to leave less of one value is taken to leave this. */
#define BL_LEAST_SHARE 0.07f
/* Share: below this the check cannot tell two rules apart, so the earlier and cheaper one stands.
 */
#define BL_GOOD_ENOUGH 0.12f
/* Share: what passing means through an operation may leave. */
#define BL_TRANSPARENT 0.2f
/* Of the error before: a fade must come under the first, and each harmonic under the second. They
 * add about 10 and 12 multiply-adds to a typical 80. */
#define BL_FADE_WORTH 0.88f
#define BL_HARMONIC_WORTH 0.94f
/* Of the error of the rule under it: what a fade leaves at least. The check has few views of the
 * middle distance, where the two meet. */
#define BL_FADE_LEAVES 0.25f
/* Random jumps fade this much sooner than leaves the least error. The error is nearly level there,
 * and their flicker is not. */
#define BL_CALMER 1.35f
/* Of a pattern's variance: a weaker harmonic never paid on the benchmark. */
#define BL_LEAST_HARMONIC 0.06f
/* Share: a fade that leaves no more takes weaker harmonics too, down to this part of the variance.
 */
#define BL_GOOD_NEAR_FIELD 0.3f
#define BL_LEAST_CHEAP_HARMONIC 0.015f

enum {
    BL_QUADS_PER_OUTLIER = 100,
    BL_MAX_FITTED_HARMONICS = 4,
    BL_FEW = 4,                /* samples: what the probe's `few` stands for */
    BL_WRITTEN_OUT = 4,        /* samples: so few need no loop, which can halve the price of each */
    BL_MAX_SAMPLED_VALUES = 4, /* more than a colour's are dearer to share than what joins them */
    BL_MAX_TRIALS = 600,       /* of rules on values; bounds the compile time */
    BL_MAX_DESCENT = 1200      /* operations deep; bounds the stack */
};

#endif
