#include "plan/candidates.h"

#include "analysis/causes.h"
#include "analysis/linearity.h"
#include "plan/apply.h"
#include "plan/fit.h"
#include "rules/contract/rewriter.h"
#include "rules/table.h"

#include <math.h>

typedef bool goes_through(const bl_search *search, bl_ref ref);

typedef struct descent {
    const bl_search *search;
    goes_through *goes_through;
} descent;

static bool ends_descent(const void *context, bl_ref ref) {
    const descent *d = context;
    const bl_node *n = bl_at(d->search->s->g, ref);
    return bl_mode_at(d->search->s, ref) <= BL_MODE_OFF && !d->goes_through(d->search, ref) &&
           n->type != BL_INT && n->type != BL_HANDLE && !n->loops;
}

/* The rough values at which a descent from the colours has to stop. */
static bl_refs descend(const bl_task *task, const bl_search *search, goes_through *through) {
    return bl_frontier(&task->s.facts, task->open, ends_descent, &(descent){search, through}, NULL);
}

/* A side that is no number just past its edge has to be sampled along with the edge. */
static bool is_linear(const bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    bool loses_a_side = n->op == BL_SELECT && !bl_is(f, n->args[0], BL_MAY_DIE) &&
                        bl_is(f, n->args[0], BL_ROUGH) && bl_is(f, ref, BL_MAY_DIE);
    return bl_is_linear(f, ref) && !loses_a_side;
}

static bool only_scales(const bl_search *search, bl_ref ref) {
    return bl_rough_operands(&search->s->facts, ref) == 1 && is_linear(search, ref);
}

static bool passes(const bl_search *search, bl_ref ref) {
    return search->verdicts[ref] == BL_PASSES;
}

static bl_refs doubtful_values(const bl_task *task, const bl_search *search) {
    bl_refs ends = descend(task, search, passes), doubtful = {0};
    for (uint32_t i = 0; i < ends.count; i++)
        if (search->verdicts[ends.at[i]] != BL_SOLVED)
            BL_PUSH(task->s.g->arena, doubtful, ends.at[i]);
    return doubtful;
}

static bl_plan with_choice(const bl_task *task, const bl_plan *base, bl_refs values,
                           bl_choice choice) {
    bl_plan plan = bl_plan_copy(&task->s, base);
    for (uint32_t i = 0; i < values.count; i++) plan.choices[values.at[i]] = choice;
    return plan;
}

static bl_refs rough_values(const bl_task *task, const bl_search *search) {
    bl_refs narrow = descend(task, search, only_scales), all = descend(task, search, is_linear);
    return all.count > narrow.count && all.count > BL_MAX_SAMPLED_VALUES ? narrow : all;
}

/* A sampled pattern still fades once the footprint outgrows its samples, and later with more. */
static void add_offers(const bl_task *task, const bl_search *search, const bl_rule *rule,
                       const bl_plan *beside, bl_refs values, bl_candidates *list) {
    bl_plan base = with_choice(task, beside, values, (bl_choice){.rule = rule});
    for (uint32_t i = 0; i < values.count; i++) {
        const float *few = search->probe->few[values.at[i]];
        if (!few) continue;
        float share = bl_check_value(search->probe, values.at[i], few).share;
        bl_fit_fade(&task->s, search->probe, &base, values.at[i], few, share);
    }
    bl_rewriter r = bl_rewriter_for(&task->s, &base);
    bl_offers offers = values.count ? rule->offers(&r, values) : (bl_offers){0};
    for (uint32_t k = 0; k < offers.count; k++) {
        bl_candidate made = {.plan = bl_plan_copy(&task->s, &base), .offer = offers.at[k]};
        made.offer.choice.rule = rule;
        for (uint32_t i = 0; i < values.count; i++) {
            bl_choice *choice = &made.plan.choices[values.at[i]];
            choice->samples = made.offer.choice.samples,
            choice->trigger = made.offer.choice.trigger;
            choice->fade_rate *= BL_FEW / fmaxf((float)choice->samples, BL_FEW);
        }
        BL_PUSH(task->s.g->arena, *list, made);
    }
}

bl_candidates bl_closed_candidates(const bl_task *task, bl_search *search) {
    bl_candidates list = {0};
    for (uint32_t i = 0; i < task->open.count; i++) bl_decide(search, task->open.at[i]);
    BL_PUSH(task->s.g->arena, list, (bl_candidate){.plan = bl_plan_copy(search->s, &search->plan)});
    return list;
}

bl_candidates bl_offered_candidates(const bl_task *task, const bl_search *search, bool are_mixed) {
    bl_candidates list = {0};
    bl_plan base = are_mixed ? search->plan : bl_plan_create(&task->s);
    bl_refs values = are_mixed ? doubtful_values(task, search) : rough_values(task, search);
    bool is_any_solved = values.count < descend(task, search, passes).count;
    BL_EACH_RULE (rule)
        if (rule->offers && (is_any_solved || !are_mixed))
            add_offers(task, search, rule, &base, values, &list);
    return list;
}

/* The values that a colour beyond 0 or 1 reads, as keys. */
static bl_map find_overshooting(const bl_task *task) {
    bl_graph *g = task->s.g;
    bl_refs colours = {0};
    bl_map values = {0};
    for (uint32_t i = 0; task->displays && i < task->shader->colours.count; i++)
        if (task->displays[i].sides.below || task->displays[i].sides.above)
            BL_PUSH(g->arena, colours, task->s.roots.at[i]);
    bl_refs cone = bl_cone(g, colours.at, colours.count, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) bl_map_set(g->arena, &values, cone.at[i], 1);
    return values;
}

bool bl_add_substitutes(const bl_task *task, bl_plan *plan) {
    const bl_subject *s = &task->s;
    bl_refs cone = bl_cone(s->g, task->open.at, task->open.count, NULL, NULL);
    bl_map overshooting = find_overshooting(task);
    bool found = false;
    for (uint32_t i = 0; task->is_screened && i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        if (!bl_at(s->g, ref)->varies || bl_mode_at(s, ref) != BL_MODE_AUTO) continue;
        BL_EACH_RULE (rule) {
            if (rule->averages_linearly && bl_map_get(&overshooting, ref)) continue;
            if (rule->family != BL_SUBSTITUTE || !rule->matches(s, ref)) continue;
            plan->choices[ref] = (bl_choice){.rule = rule, .share = rule->share};
            found = true;
            break;
        }
    }
    return found;
}
