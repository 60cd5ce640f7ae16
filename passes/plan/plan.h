/* A plan: the rule for each value of the shader. Flags, pragmas, the planner and plan files all
 * make one, and the rewriter applies it. Every plan is valid, if not every plan is good. */
#ifndef BL_PLAN_PLAN_H
#define BL_PLAN_PLAN_H

#include "analysis/facts.h"
#include "ir/lift.h"
#include "rules/contract/settings.h"

typedef enum bl_rule {
    BL_RULE_NONE, /* the operation itself, on its operands' means */
    /* Yang and Barnes's rules, each on its operands' means and variances: */
    BL_RULE_GAUSSIAN,
    BL_RULE_DORN,
    BL_RULE_BOX,
    BL_RULE_TENT,
    /* These look through their operands' rules, back to the values that are smooth: */
    BL_RULE_SAMPLE, /* but an operand with one of the four rules above is drawn from its moments */
    BL_RULE_IDIOM,  /* the closed form of an edge, a pulse train, a wave or a parity */
    BL_RULE_CELLS,  /* a value per cell, blended over the nearest cells by coverage */
    BL_RULE_QUADRATURE, /* a smooth function of one or two waves, at a few of their values */
    BL_RULE_CENTRE,     /* the value at the pixel's centre */
    BL_RULE_SIDES,      /* reads the switches under it, and is worked out on each side of them */
    BL_RULE_SPOT,       /* the rim of a disc that may be as small as the footprint */
    BL_RULE_COUNT
} bl_rule;

typedef struct bl_choice {
    bl_rule rule;
    bl_correlation correlation; /* for BL_RULE_GAUSSIAN */
    unsigned samples;           /* for BL_RULE_SAMPLE */
    bool adaptive;              /* the same: one sample only, where no cause is near */
    /* Whatever the rule, a pattern can fade to its far-field mean as the footprint covers more of
     * its periods. A rate of 0 is no fade. */
    float fade_rate, far_mean, far_variance;
    unsigned harmonics; /* how many of the pattern's strongest stay in its far field */
    bool fades_operand; /* the far field is that of the pattern under this edge */
    const char *why;    /* for the report; may be NULL */
    float share; /* for the report: the share of its error that the planner expects left, or 0 */
} bl_choice;

/* What every stage after the analysis works on. */
typedef struct bl_subject {
    bl_graph *g;
    const bl_module *module;
    const bl_settings *settings;
    bl_facts facts;
    bl_refs roots; /* the values to filter */
    bl_ref time;   /* 0; else the uniform that varies over the shutter */
    bl_ref seed;   /* 0; else the uniform that reshuffles random patterns */
    float sigma;   /* of the Gaussian that stands for the filter, in pixels */
} bl_subject;

typedef struct bl_plan {
    bl_choice *choices; /* by reference, for each node that has facts */
} bl_plan;

/* A plan that changes nothing. */
bl_plan bl_plan_create(const bl_subject *s);
bl_plan bl_plan_copy(const bl_subject *s, const bl_plan *plan);

/* What these means of the roots cost on a GPU, as a multiple of the plain shader. */
float bl_relative_cost(const bl_subject *s, bl_refs means);

/* The tag that the lifter gives to a pragma's scope. */
static inline uint8_t bl_scope_tag(bl_mode mode) {
    return (uint8_t)(mode + 1);
}
/* What the flags and pragmas ask for at this value. */
bl_mode bl_mode_at(const bl_subject *s, bl_ref ref);
/* Gives each value for which they name a rule that rule. */
void bl_plan_modes(const bl_subject *s, bl_plan *plan);

static inline bool bl_rule_has_moments(bl_rule rule) {
    return rule >= BL_RULE_GAUSSIAN && rule <= BL_RULE_TENT;
}
const char *bl_rule_name(bl_rule rule);

#endif
