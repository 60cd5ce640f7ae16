/* The plans that the planner chooses between. */
#ifndef BL_PLAN_CANDIDATES_H
#define BL_PLAN_CANDIDATES_H

#include "plan/search.h"
#include "plan/task.h"

typedef struct bl_candidate {
    bl_plan plan;
    bl_offer offer; /* the one that was put on the values left in doubt; else zero */
} bl_candidate;

typedef BL_LIST(bl_candidate) bl_candidates;

/* One plan: the closed forms that the search finds. */
bl_candidates bl_closed_candidates(const bl_task *task, bl_search *search);
/* After that: each of the table's offers, on all that is rough. If they `are_mixed`, only on what
 * the search left in doubt, beside the closed forms of the rest. */
bl_candidates bl_offered_candidates(const bl_task *task, const bl_search *search, bool are_mixed);

/* Adds the table's substitutes wherever they match. Returns whether any did. */
bool bl_add_substitutes(const bl_task *task, bl_plan *plan);

#endif
