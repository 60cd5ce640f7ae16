/* The default planner. */
#ifndef BL_PLAN_PLANNER_H
#define BL_PLAN_PLANNER_H

#include "plan/plan.h"

/* Applies a plan, so that the planner can try it out. See bl_rewrite. */
typedef bl_refs bl_rewrite_function(const bl_subject *s, const bl_plan *plan,
                                    const uint8_t **applied);

/* The plan that the flags and pragmas ask for, with the planner's choices where they say "auto". */
bl_plan bl_make_plan(const bl_subject *s, bl_rewrite_function *rewrite);

#endif
