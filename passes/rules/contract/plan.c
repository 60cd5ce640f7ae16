#include "rules/contract/plan.h"

#include <string.h>

bl_plan bl_plan_create(const bl_subject *s) {
    return (bl_plan){BL_NEW(s->g->arena, bl_choice, s->facts.count)};
}

bl_plan bl_plan_copy(const bl_subject *s, const bl_plan *plan) {
    bl_plan copy = bl_plan_create(s);
    memcpy(copy.choices, plan->choices, s->facts.count * sizeof *copy.choices);
    return copy;
}
