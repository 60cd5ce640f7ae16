/* The planner's search for closed forms. From each colour it goes down through the operations that
 * let means through, and tries the rules that fit each value where it has to stop. */
#ifndef BL_PLAN_SEARCH_H
#define BL_PLAN_SEARCH_H

#include "plan/planner.h"
#include "plan/probe.h"

typedef enum bl_verdict {
    BL_UNSEEN,
    BL_PASSES,  /* means pass through it */
    BL_SOLVED,  /* its rule is about as good as samples, or better */
    BL_DOUBTFUL /* its best rule is not; it may be none at all */
} bl_verdict;

typedef struct bl_search {
    const bl_subject *s;
    const bl_rules *rules;
    bl_plan plan;
    bl_probe probe;
    uint8_t *verdicts;  /* by reference */
    bool *is_solved;    /* by reference: it, and all that it takes means from */
    bool *is_searched;  /* by reference: for noise within it */
    float tolerance;    /* the largest share of error that counts as solved */
    float worst_solved; /* the largest that did */
    int trials_left;
} bl_search;

bl_search bl_search_closed_forms(const bl_subject *s, const bl_rules *rules, float tolerance);

/* With no probe: plans a shader whose only causes are exact edges, with nothing but continuous
 * arithmetic after them. False for any other. */
bool bl_plan_lone_edges(const bl_subject *s, bl_plan *plan);

/* Scores a value under the search's plan. */
bl_score bl_search_score(bl_search *search, bl_ref ref);

/* The share of its error that these values would leave in `ref`; huge if they are not safe. */
float bl_search_share(bl_search *search, bl_ref ref, const float *values);

/* Gives a sampled pattern the fade that suits it, if any does. */
void bl_fit_sampled_fade(bl_search *search, bl_ref ref, bl_choice *choice);

/* Whether the operation is linear in its rough operands. */
bool bl_is_linear(const bl_facts *f, bl_ref ref);

#endif
