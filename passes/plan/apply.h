/* Applies a plan to a whole task. */
#ifndef BL_PLAN_APPLY_H
#define BL_PLAN_APPLY_H

#include "plan/task.h"
#include "rules/contract/plan.h"

typedef struct bl_outcome {
    bl_refs means;    /* one for each root */
    bl_map applied;   /* its keys are the values whose rule had an effect */
    bl_ref discarded; /* the condition for it, which must read the same substitutes */
    bool is_changed;
} bl_outcome;

/* The check's truth is Gaussian, so plans are weighed without `is_crisp`. */
bl_outcome bl_apply(const bl_task *task, const bl_plan *plan, bool is_crisp);

/* Gives each value for which a flag or a pragma names a rule that rule. */
void bl_add_requests(const bl_subject *s, bl_plan *plan);
/* As keys: the values that fade, and all that they read. */
bl_map bl_find_faded(const bl_subject *s, const bl_plan *plan);

#endif
