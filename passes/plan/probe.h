/* Checks a rule at compile time, against brute-force samples.
 *
 * The scene is unknown, so the probe makes one up: quads with random inputs, whose footprints run
 * from far smaller than any pattern to far larger. It samples every value of the shader over each
 * pixel, and scores a filtered form by how much of the unfiltered value's error it leaves. */
#ifndef BL_PLAN_PROBE_H
#define BL_PLAN_PROBE_H

#include "ir/evaluate.h"
#include "plan/plan.h"

enum {
    BL_PROBE_LEVELS = 12,
    BL_PROBE_LEVEL_PIXELS = 64,
    BL_PROBE_PIXELS = BL_PROBE_LEVELS * BL_PROBE_LEVEL_PIXELS
};

typedef struct bl_probe {
    const bl_subject *s;
    bl_evaluator centre;
    float **truth; /* by reference, for floats and booleans that are rough; else NULL */
    float **few;   /* the same from a quarter of the samples: about what the sampling rule gives */
} bl_probe;

typedef struct bl_score {
    bool has_evidence; /* whether the value aliased anywhere in the probe */
    bool is_safe;      /* no worse than the unfiltered value at any footprint */
    float share;       /* of the unfiltered value's RMS error */
    float near_share;  /* the same, where the footprint is small and only edges alias */
} bl_score;

bl_probe bl_probe_create(const bl_subject *s);

/* A node at the pixels' centres, with booleans as 0 and 1. */
const float *bl_probe_values(bl_probe *p, bl_ref ref);
/* Scores `values` as the mean of `ref`. */
bl_score bl_probe_score(bl_probe *p, bl_ref ref, const float *values);
/* Scores the operation of `ref` on its operands' true means: whether it lets means through. */
bl_score bl_probe_transparency(bl_probe *p, bl_ref ref);

#endif
