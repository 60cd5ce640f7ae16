#include "plan/planner.h"

bl_plan bl_make_plan(const bl_subject *s, bl_rewrite_function *rewrite) {
    (void)rewrite;
    bl_plan plan = bl_plan_create(s);
    for (uint32_t i = 0; i < s->roots.count; i++)
        if (bl_mode_at(s, s->roots.at[i]) == BL_MODE_AUTO)
            plan.choices[s->roots.at[i]] = (bl_choice){.rule = BL_RULE_SAMPLE, .samples = 4};
    bl_plan_modes(s, &plan);
    return plan;
}
