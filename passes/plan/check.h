/* The check: scores filtered values against the probe's truth. Every plan goes through it. */
#ifndef BL_PLAN_CHECK_H
#define BL_PLAN_CHECK_H

#include "rules/contract/plan.h"
#include "scene/probe.h"

typedef struct bl_score {
    const char *fault; /* NULL; else how it is worse than the unfiltered value */
    float share;       /* of the unfiltered value's RMS error */
    float evidence;    /* how much aliasing the probe saw, in quads that an edge runs through */
} bl_score;

/* The score's share, or `claim` as far as there was little to judge by. */
float bl_believed_share(bl_score score, float claim);

/* Scores `values` as the mean of `ref`. */
bl_score bl_check_value(bl_probe *p, bl_ref ref, const float *values);
/* Scores the operation of `ref` on its operands' true means: whether it lets means through. */
bl_score bl_check_transparency(bl_probe *p, bl_ref ref);
/* Scores `means` as those of the roots, as a screen would show them. `samples` says how they were
 * sampled, if they were. */
bl_score bl_check_colours(bl_probe *p, bl_refs means, const bl_choice *samples);
/* The part of that which needs no truth: NULL, unless a mean is no number where its root is one, or
 * lies outside its root's range. A substitute is not meant to match the truth, which holds lookups.
 */
const char *bl_check_soundness(bl_probe *p, bl_refs means);

/* The largest error of these colours in the plain shader. A pattern that a light, a texture or a
 * uniform multiplies is judged before that, so that a dark guess cannot hide it. */
float bl_largest_error(bl_probe *p, bl_refs roots);

#endif
