/* A plan: the rule for each value of the shader. Flags, pragmas, the planner and plan files all
 * make one, and the rewriter applies it. Every plan is valid, if not every plan is good. */
#ifndef BL_RULES_CONTRACT_PLAN_H
#define BL_RULES_CONTRACT_PLAN_H

#include "rules/contract/rule.h"

/* Which quads take samples. The others work the shader out once. */
typedef enum bl_trigger {
    BL_EVERYWHERE,
    BL_NEAR_CAUSES, /* those within reach of an edge, or under a fast wave */
    BL_AT_CONTRAST, /* those whose four probes differ, or that a thin feature is near */
    BL_AT_CORNERS   /* those near several edges; a pixel near one takes a sample on each side */
} bl_trigger;

typedef struct bl_choice {
    const bl_rule *rule; /* NULL for none: the operation itself, on its operands' means */
    bl_correlation correlation;
    unsigned samples;
    bl_trigger trigger;
    /* Whatever the rule, a pattern can fade to its far-field mean as the footprint covers more of
     * its periods. A rate of 0 is no fade. */
    float fade_rate, far_mean, far_variance;
    unsigned harmonics; /* how many of the pattern's strongest stay in its far field */
    bool fades_operand; /* the far field is that of the pattern under this edge */
    const char *why;    /* for the report; may be NULL */
    float share; /* for the report: the share of its error that the planner expects left, or 0 */
} bl_choice;

/* One way to use a rule on several values at once. */
typedef struct bl_offer {
    bl_choice choice; /* its `share` is what it leaves where the whole picture is busy */
    float calm_share; /* what it leaves where little is */
    bool is_fallback; /* for when the offer before it costs too much */
} bl_offer;

typedef struct bl_offers {
    bl_offer *at;
    uint32_t count, capacity;
} bl_offers;

typedef struct bl_plan {
    bl_choice *choices; /* by reference, for each node that has facts */
} bl_plan;

/* A plan that changes nothing. */
bl_plan bl_plan_create(const bl_subject *s);
bl_plan bl_plan_copy(const bl_subject *s, const bl_plan *plan);

static inline bool bl_is_of_family(const bl_choice *choice, bl_family family) {
    return choice->rule && choice->rule->family == family;
}

#endif
