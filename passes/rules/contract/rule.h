/* The contract of a rule.
 *
 * A rule turns one value of the shader into its mean over the pixel. It is one file, which defines
 * a bl_rule, and one row in rules/table.c. The planner, the rewriter, the report, plan files and
 * the tuner know rules only through that table.
 *
 * A rule never calls another. It asks the rewriter for the means of the values that it `reads`,
 * whatever rules those have, and builds with the maths in rules/footprint. It states no cost: it
 * costs what it emits, and the planner prices that.
 *
 * A rule is legal by construction, for every value of every input. The planner's scene is made up,
 * and only chooses among legal plans, so a bad guess may cost time or leave aliasing and can never
 * change the picture. A rule whose formula fails for some inputs says so with bl_only_where. Legal
 * means that it keeps these laws, each of which has a shared place that enforces it:
 *
 * 1. At rest, plain. With no cause within the kernel's reach, the result is the shader's own, ties
 *    included. A value that rests on a plateau hands its edge to the value inside.
 *    (footprint/coverage.c)
 * 2. Within reach. The result lies among the values that the shader takes over the footprint. A
 *    slope is not followed past its operand's own range, and signs and clamps are kept.
 *    (footprint/room.h, footprint/gradient.h, scene/bias.h)
 * 3. Bake only what cannot vary. A figure from compile time stands only for a value that uniforms
 *    and position reach through its phase alone. (scene/far_field.h)
 * 4. Keep the brightness. An area's mean stays as a display shows it. (analysis/brightness.h)
 * 5. Pixels are not geometry. What is computed from whole pixel numbers is meant to differ from
 *    pixel to pixel, and an equality has no width. (intent/)
 * 6. Never filter twice. A ramp that its author made a pixel wide is not widened. (intent/)
 * 7. The shader's code stays. Its branches keep guarding its work, and a copy of a loop has a
 *    bound. No NaN is made and then relied on, and derivatives and votes stand where the specs
 *    define them. (footprint/domain.h, ir/turns.h, ir/write/flow.c) */
#ifndef BL_RULES_CONTRACT_RULE_H
#define BL_RULES_CONTRACT_RULE_H

#include "rules/contract/subject.h"

typedef struct bl_rewriter bl_rewriter;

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

typedef enum bl_family {
    /* Tried on each rough value that it matches, in the table's order. */
    BL_CLOSED_FORM,
    /* Puts a better value in place of one that need not be rough, such as a lookup or a highlight,
     * wherever the shader reads it. It may stand in a loop, and its `mean` may be a lookup. */
    BL_SUBSTITUTE,
    /* Sound on any code, and so the planner's last resort. */
    BL_SAMPLES,
    /* Applied only where a flag, a pragma or a plan file asks for it. */
    BL_BY_REQUEST
} bl_family;

typedef struct bl_rule {
    /* In plan files and in -fbandlimit-sites. Rules may share a name, which then stands for the
     * first of them that matches. */
    const char *name;
    /* The report says "finding: effect". Without a finding it says what kind of value this is. */
    const char *finding, *effect;
    bl_family family;
    bl_mode mode;     /* the flag or pragma that asks for it; BL_MODE_AUTO if none does */
    bool takes_whole; /* the parts of what it matches must not be filtered one by one */
    /* It is the operation on its operands' means and a small term more, so it is tried even where
     * means pass through. */
    bool refines_means;
    /* A substitute that gives a linear mean, which a display would show too bright or too dark if
     * the colour then passed 0 or 1. */
    bool averages_linearly;
    bool has_moments; /* it reads variances as well as means */
    /* The share of a value's error that it leaves on typical shaders. The planner goes by this as
     * far as its check has seen no aliasing to judge by. */
    float share;

    /* Whether the value has the rule's form. It looks at dataflow, never at names. */
    bool (*matches)(const bl_subject *s, bl_ref ref);
    /* The values whose means `emit` asks for. NULL if it works from the shader's own values. */
    bl_refs (*reads)(bl_rewriter *r, bl_ref ref);
    /* A mean of 0 leaves the value as it is. A variance of 0 is worked out from the gradient. */
    bl_moments (*emit)(bl_rewriter *r, bl_ref ref);
    /* The value as the gradients of its readers see it. NULL, or a mean of 0: as the shader has it.
     */
    bl_gradient (*as_operand)(bl_rewriter *r, bl_ref ref);
    /* The ways in which it could take over these values, which closed forms have left in doubt.
     * Each becomes a candidate plan. May be NULL. */
    struct bl_offers (*offers)(bl_rewriter *r, bl_refs values);
} bl_rule;

/* For `emit`. */
static inline bl_moments bl_mean(bl_ref mean) {
    return (bl_moments){mean, 0};
}

#endif
