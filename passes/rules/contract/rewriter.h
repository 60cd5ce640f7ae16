/* What a rule may ask of the rewriter that is applying it. */
#ifndef BL_RULES_CONTRACT_REWRITER_H
#define BL_RULES_CONTRACT_REWRITER_H

#include "ir/build.h"
#include "rules/contract/plan.h"

enum { BL_MEAN_READ = 1, BL_VARIANCE_READ = 2 };

/* What has been worked out, in maps, so that a trial on a small part of a shader is quick. */
struct bl_rewriter {
    const bl_subject *s;
    const bl_plan *plan;
    bl_graph *g;
    const bl_facts *f;
    bl_map demand;           /* value -> whether its mean is read, and whether its variance */
    bl_map means, variances; /* value -> node */
    struct bl_gradients *gradients; /* footprint/gradient.c's */
    bl_ref holds;                   /* where what is being emitted is right; see bl_only_where */
    const bl_map *faded; /* keys: what the plan's fades read. NULL while they are being fitted. */
    bl_refs stage;       /* the values being worked on, none of which needs another's samples */
    bool trusts_quads;   /* any continuous value takes the hardware's slopes, rough or not */
    bool is_crisp;       /* edges along a pixel axis get a box of one pixel, and not the Gaussian */
};

bl_rewriter bl_rewriter_for(const bl_subject *s, const bl_plan *plan);

static inline const bl_choice *bl_choice_at(const bl_rewriter *r, bl_ref ref) {
    return &r->plan->choices[ref];
}
static inline bool bl_is_variance_read(const bl_rewriter *r, bl_ref ref) {
    return bl_map_get(&r->demand, ref) & BL_VARIANCE_READ;
}

/* The moments of a value that the rule `reads`. Any other is as the shader has it. */
bl_moments bl_moments_of(bl_rewriter *r, bl_ref ref);
/* Its mean, as a float even if it is a boolean. */
bl_ref bl_coverage_of(bl_rewriter *r, bl_ref ref);
/* For a rule that works out several values of a stage at once. */
void bl_set_moments(bl_rewriter *r, bl_ref ref, bl_moments moments);

/* A closed form is right only where this holds. Elsewhere the value stays the shader's own. The
 * maths in rules/footprint asks for what it needs, so a rule adds only its own conditions. */
void bl_only_where(bl_rewriter *r, bl_ref condition);

/* The `reads` of a rule that works from its operands' means. */
bl_refs bl_operands(bl_rewriter *r, bl_ref ref);

#endif
