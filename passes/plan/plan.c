#include "plan/plan.h"

#include "ir/cost.h"

#include <string.h>

bl_plan bl_plan_create(const bl_subject *s) {
    return (bl_plan){BL_NEW(s->g->arena, bl_choice, s->facts.count)};
}

bl_plan bl_plan_copy(const bl_subject *s, const bl_plan *plan) {
    bl_plan copy = bl_plan_create(s);
    memcpy(copy.choices, plan->choices, s->facts.count * sizeof *copy.choices);
    return copy;
}

float bl_relative_cost(const bl_subject *s, bl_refs means) {
    const float overhead = 24; /* of a pixel, before its shader does anything */
    return (overhead + bl_cost(s->g, means.at, means.count)) /
           (overhead + bl_cost(s->g, s->roots.at, s->roots.count));
}

bl_mode bl_mode_at(const bl_subject *s, bl_ref ref) {
    uint8_t scope = bl_at(s->g, ref)->place.scope;
    return scope ? (bl_mode)(scope - 1) : s->settings->mode;
}

static unsigned samples_asked(const bl_settings *settings) {
    static const unsigned by_quality[] = {
        [BL_QUALITY_FAST] = 2, [BL_QUALITY_BALANCED] = 4, [BL_QUALITY_BEST] = 16};
    return settings->samples ? settings->samples : by_quality[settings->quality];
}

void bl_plan_modes(const bl_subject *s, bl_plan *plan) {
    static const bl_rule rules[] = {[BL_MODE_GAUSSIAN] = BL_RULE_GAUSSIAN,
                                    [BL_MODE_DORN] = BL_RULE_DORN,
                                    [BL_MODE_BOX] = BL_RULE_BOX,
                                    [BL_MODE_TENT] = BL_RULE_TENT,
                                    [BL_MODE_SAMPLE] = BL_RULE_SAMPLE};
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        bl_rule rule = rules[bl_mode_at(s, ref)];
        if (!rule || !bl_is(&s->facts, ref, rule == BL_RULE_SAMPLE ? BL_ROUGH : BL_VARIES))
            continue;
        plan->choices[ref] = (bl_choice){
            .rule = rule,
            .correlation = s->settings->correlation,
            .samples = samples_asked(s->settings),
            .why = bl_at(s->g, ref)->place.scope ? "asked for by a pragma" : "asked for by a flag"};
    }
}

const char *bl_rule_name(bl_rule rule) {
    static const char *const names[BL_RULE_COUNT] = {"none",       "gaussian", "dorn",  "box",
                                                     "tent",       "sample",   "idiom", "cells",
                                                     "quadrature", "centre",   "sides", "spot"};
    return names[rule];
}
