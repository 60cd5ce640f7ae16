#include "plan/apply.h"

#include "plan/alpha.h"
#include "rules/rewrite.h"
#include "rules/table.h"

bl_map bl_find_faded(const bl_subject *s, const bl_plan *plan) {
    bl_refs fades = {0};
    bl_map faded = {0};
    for (uint32_t i = 0; i < s->facts.order.count; i++)
        if (plan->choices[s->facts.order.at[i]].fade_rate > 0)
            BL_PUSH(s->g->arena, fades, s->facts.order.at[i]);
    bl_refs cone = bl_cone(s->g, fades.at, fades.count, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) bl_map_set(s->g->arena, &faded, cone.at[i], 1);
    return faded;
}

bl_outcome bl_apply(const bl_task *task, const bl_plan *plan, bool is_crisp) {
    const bl_subject *s = &task->s;
    bl_rewriter r = bl_rewriter_for(s, plan);
    bl_map faded = bl_find_faded(s, plan);
    r.is_crisp = is_crisp, r.faded = &faded;
    bl_outcome outcome = {.means = bl_rewrite(&r, s->roots)};
    if (s->settings->alpha == BL_ALPHA_AUTO && !task->has_requests) {
        bl_guard_against_rings(&s->facts, task->shader, s->roots, outcome.means);
        bl_guard_blended_excess(task->shader, task->displays, s->roots, outcome.means);
    }
    BL_PUSH(s->g->arena, outcome.means, s->discarded);
    outcome.means = bl_substitute(&r, outcome.means);
    outcome.discarded = outcome.means.at[--outcome.means.count];
    for (uint32_t i = 0; i < s->roots.count; i++) {
        if (task->spared[i].text && !task->has_requests) outcome.means.at[i] = s->roots.at[i];
        outcome.is_changed |= outcome.means.at[i] != s->roots.at[i];
    }
    outcome.applied = r.demand;
    return outcome;
}

void bl_add_requests(const bl_subject *s, bl_plan *plan) {
    static const unsigned by_quality[] = {
        [BL_QUALITY_FAST] = 2, [BL_QUALITY_BALANCED] = 4, [BL_QUALITY_BEST] = 16};
    const bl_settings *settings = s->settings;
    for (uint32_t i = 0; i < s->facts.order.count; i++) {
        bl_ref ref = s->facts.order.at[i];
        const bl_rule *rule = bl_rule_of_mode(bl_mode_at(s, ref));
        if (!rule || !rule->matches(s, ref)) continue;
        plan->choices[ref] = (bl_choice){
            .rule = rule,
            .correlation = settings->correlation,
            .samples = settings->samples ? settings->samples : by_quality[settings->quality],
            .why = bl_at(s->g, ref)->place.scope ? "a pragma asks" : "a flag asks"};
    }
}
