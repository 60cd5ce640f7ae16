/* The rewriter: applies a plan, and gives the mean of each root over the pixel. */
#ifndef BL_RULES_REWRITE_H
#define BL_RULES_REWRITE_H

#include "ir/build.h"
#include "plan/plan.h"

/* A boolean's mean is the share of the pixel in which it holds, or stays a boolean while nothing
 * has filtered it. An integer or a handle is never filtered. */
typedef struct bl_moments {
    bl_ref mean, variance;
} bl_moments;

enum { BL_AXES = 3 }; /* x and y, per pixel; time, per shutter */

/* A value as mean + slope . offset + noise. It stays on the centre's side of every jump. */
typedef struct bl_gradient {
    bl_ref mean, slope[BL_AXES];
    bl_ref residual; /* the noise's variance */
} bl_gradient;

typedef struct bl_rewriter {
    const bl_subject *s;
    const bl_plan *plan;
    bl_graph *g;
    const bl_facts *f;
    bl_moments *moments; /* by reference */
    uint8_t *demand;     /* by reference: whether the mean is read, and whether the variance */
    bl_gradient *linear; /* by reference; filled in on demand */
    bool has_moment_rules;
} bl_rewriter;

enum { BL_MEAN_READ = 1, BL_VARIANCE_READ = 2 };

/* The means of the subject's roots. `applied`, unless NULL, receives the rewriter's `demand`: a
 * value's rule had an effect only if that is not 0. */
bl_refs bl_rewrite(const bl_subject *s, const bl_plan *plan, const uint8_t **applied);

/* For rules: the moments of an operand, which the rewriter has worked out by then. */
bl_moments bl_moments_of(bl_rewriter *r, bl_ref ref);
/* The mean of a boolean operand, as a float. */
bl_ref bl_coverage_of(bl_rewriter *r, bl_ref ref);
/* The rule "none": the operation on its operands' means. A select on a filtered condition is a
 * blend, from which a side that is not finite is left out. */
bl_moments bl_rule_none(bl_rewriter *r, bl_ref ref);
/* `a` over a share `p` of the pixel and `b` over the rest. They stand for `select`'s sides. */
bl_ref bl_blend(bl_rewriter *r, bl_ref select, bl_ref p, bl_ref a, bl_ref b);

#endif
