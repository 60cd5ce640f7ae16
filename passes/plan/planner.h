/* The default planner. */
#ifndef BL_PLAN_PLANNER_H
#define BL_PLAN_PLANNER_H

#include "plan/plan.h"

/* The rules, for the planner to try out. */
typedef struct bl_rules {
    /* See bl_rewrite. */
    bl_refs (*rewrite)(const bl_subject *s, const bl_plan *plan, const uint8_t **applied);
    /* The far field of the plan's fade for `ref`. `kept` gets the share of the near field that each
     * of these rates would leave. */
    bl_ref (*try_fades)(const bl_subject *s, const bl_plan *plan, bl_ref ref, const float *rates,
                        bl_ref *kept, uint32_t count);
} bl_rules;

/* The plan that the flags and pragmas ask for, with the planner's choices where they say "auto". */
bl_plan bl_make_plan(const bl_subject *s, const bl_rules *rules);

#endif
