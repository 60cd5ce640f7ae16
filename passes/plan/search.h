/* The search for closed forms. From each colour it goes down through the operations that let means
 * through. Where it has to stop, it tries the table's rules on the probe, and keeps the best. */
#ifndef BL_PLAN_SEARCH_H
#define BL_PLAN_SEARCH_H

#include "plan/check.h"
#include "plan/constants.h"
#include "rules/contract/plan.h"

typedef enum bl_verdict {
    BL_UNSEEN,
    BL_PASSES,  /* means pass through it */
    BL_SOLVED,  /* its rule leaves no more than the aims' tolerance */
    BL_DOUBTFUL /* its best rule leaves more; it may be none at all */
} bl_verdict;

typedef struct bl_search {
    const bl_subject *s;
    bl_probe *probe;
    bl_aims aims;
    bl_plan plan;
    uint8_t *verdicts; /* by reference */
    bool *is_searched; /* by reference: for patterns within it */
    bl_map kin;        /* a hash of its form -> the first value of that form to get a rule */
    int trials_left, depth;
    int readers;      /* rules on trial that wait for the means being decided */
    bool is_hopeless; /* one of those is in doubt, so the innermost trial is given up */
} bl_search;

bl_search bl_search_for(const bl_subject *s, bl_probe *probe, bl_aims aims);
/* Gives a rule to the value, or to those that it takes means from. */
void bl_decide(bl_search *search, bl_ref ref);

/* The one measure of error for cost: less is better, and leaving things alone scores 1. */
float bl_measure(const bl_aims *aims, float share, float cost);

#endif
