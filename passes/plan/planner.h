/* The default planner.
 *
 * It collects a few candidate plans, runs each on a made-up scene beside brute-force samples, and
 * prices it there. One that gives a NaN, leaves the plain shader's range, is worse than plain at
 * any distance or breaks a limit on cost is dropped. Of the rest it takes the least share * cost ^
 * 0.6, where share is the part of the error that is left: that is the greatest gain over
 * supersampling. Leaving the shader alone is a plan too, of share and cost 1, and is taken at once
 * if the aliasing is too faint to see. Substitutes, such as a wider highlight, go on top if they
 * pass the same check and limit. */
#ifndef BL_PLAN_PLANNER_H
#define BL_PLAN_PLANNER_H

#include "plan/task.h"
#include "rules/contract/plan.h"

typedef struct bl_decision {
    bl_plan plan;
    const char *why_not; /* NULL; else why causes of aliasing were left alone */
} bl_decision;

/* The plan that the flags and pragmas ask for, with the planner's choices where they say "auto". */
bl_decision bl_make_plan(const bl_task *task);

#endif
