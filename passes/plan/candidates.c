#include "plan/candidates.h"

#include "analysis/causes.h"
#include "analysis/linearity.h"
#include "ir/cost.h"
#include "plan/apply.h"
#include "plan/fit.h"
#include "rules/samples/split.h"
#include "rules/table.h"
#include "scene/bias.h"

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

static bool is_after_causes(const bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    return bl_is(f, ref, BL_SWITCHED) && !bl_is(f, ref, BL_SWITCH);
}

static bl_refs doubtful_values(const bl_task *task, const bl_search *search) {
    bl_refs ends = descend(task, search, passes), doubtful = {0};
    for (uint32_t i = 0; i < ends.count; i++)
        if (search->verdicts[ends.at[i]] != BL_SOLVED)
            BL_PUSH(task->s.g->arena, doubtful, ends.at[i]);
    return doubtful;
}

static bl_candidate closed_forms(bl_search *search, bl_refs values) {
    bl_candidate made = {0};
    for (uint32_t i = 0; i < values.count; i++) bl_decide(search, values.at[i]);
    made.plan = bl_plan_copy(search->s, &search->plan);
    return made;
}

static bool may_soften(const bl_search *search) {
    const bl_facts *f = &search->s->facts;
    for (uint32_t i = 0; i < f->order.count; i++)
        if (is_after_causes(search, f->order.at[i]) && !bl_may_take_means(f, f->order.at[i]))
            return false;
    return true;
}

static bl_candidate softened(const bl_task *task, bl_search *search) {
    bl_candidate made = closed_forms(search, descend(task, search, is_after_causes));
    for (uint32_t i = 0; i < task->s.facts.order.count; i++)
        if (is_after_causes(search, task->s.facts.order.at[i]))
            made.plan.choices[task->s.facts.order.at[i]] = (bl_choice){0};
    return made;
}

static bl_plan with_samples(const bl_task *task, const bl_plan *base, bl_refs values,
                            bl_choice choice) {
    bl_plan plan = bl_plan_copy(&task->s, base);
    choice.rule = bl_rule_of_family(BL_SAMPLES);
    for (uint32_t i = 0; i < values.count; i++) plan.choices[values.at[i]] = choice;
    return plan;
}

static float cost_of_four(const bl_task *task, const bl_plan *base, bl_refs values) {
    bl_plan plan = with_samples(task, base, values, (bl_choice){.samples = 4});
    bl_refs means = bl_apply(task, &plan, false).means;
    return bl_cost(task->s.g, means.at, means.count);
}

/* What the search left in doubt, if that is clearly cheaper to sample than all that is rough. */
static bl_refs choose_sampled(const bl_task *task, const bl_search *search, bl_plan *base) {
    bl_refs narrow = descend(task, search, only_scales), all = descend(task, search, is_linear);
    bl_refs doubtful = doubtful_values(task, search);
    if (all.count > narrow.count && all.count > BL_MAX_SAMPLED_VALUES) all = narrow;
    *base = bl_plan_create(&task->s);
    if (!doubtful.count || cost_of_four(task, &search->plan, doubtful) >=
                               BL_MIXTURE_WORTH * cost_of_four(task, base, all))
        return all;
    *base = search->plan;
    return doubtful;
}

/* A sampled pattern still fades once the footprint outgrows its samples. */
static void fit_sampled_fades(const bl_subject *s, bl_probe *probe, bl_plan *plan, bl_refs values) {
    for (uint32_t i = 0; i < values.count; i++) {
        const float *few = probe->few[values.at[i]];
        if (few)
            bl_fit_fade(s, probe, plan, values.at[i], few,
                        bl_check_value(probe, values.at[i], few).share);
    }
}

bl_plan bl_plan_with_count(const bl_task *task, const bl_candidate *candidate, unsigned count) {
    bl_plan plan = bl_plan_copy(&task->s, &candidate->plan);
    for (uint32_t i = 0; i < candidate->sampled.count; i++) {
        bl_choice *choice = &plan.choices[candidate->sampled.at[i]];
        choice->samples = count, choice->trigger = candidate->trigger;
        choice->fade_rate *= 4 / fmaxf((float)count, 4);
    }
    return plan;
}

static bool is_any_looped(const bl_facts *f, bl_refs values) {
    for (uint32_t i = 0; i < values.count; i++)
        if (bl_is(f, values.at[i], BL_LOOPED)) return true;
    return false;
}

/* The edges of noise's cells do not show. */
static bool can_split(const bl_task *task, const bl_plan *plan, bl_refs values) {
    bool shows = false;
    for (uint32_t i = 0; i < values.count; i++)
        shows |= !bl_is(&task->s.facts, values.at[i], BL_CONTINUOUS) ||
                 bl_is(&task->s.facts, values.at[i], BL_SWITCHED);
    if (!shows) return false;
    bl_rewriter r = bl_rewriter_for(&task->s, plan);
    bl_region region = bl_region_of(&r, values);
    return bl_can_split(&r, &region);
}

bl_candidates bl_closed_candidates(const bl_task *task, bl_search *search) {
    bl_candidates list = {0};
    BL_PUSH(task->s.g->arena, list, closed_forms(search, task->open));
    if (doubtful_values(task, search).count && may_soften(search))
        BL_PUSH(task->s.g->arena, list, softened(task, search));
    return list;
}

bl_candidates bl_sampled_candidates(const bl_task *task, const bl_search *search) {
    const bl_settings *settings = task->s.settings;
    bl_candidates list = {0};
    bl_plan base;
    bl_refs values = choose_sampled(task, search, &base);
    base = with_samples(task, &base, values, (bl_choice){0});
    fit_sampled_fades(search->s, search->probe, &base, values);
    bool is_ours = !(settings->adaptive_threshold > 0);
    const bool suits[] = {[BL_EVERYWHERE] = true,
                          [BL_NEAR_CAUSES] = is_ours && !is_any_looped(&task->s.facts, values),
                          [BL_AT_CONTRAST] = is_ours && settings->fine_derivatives,
                          [BL_AT_CORNERS] = is_ours && can_split(task, &base, values)};
    for (int trigger = BL_AT_CORNERS; values.count && trigger >= 0; trigger--)
        if (suits[trigger])
            BL_PUSH(task->s.g->arena, list, (bl_candidate){base, values, (bl_trigger)trigger});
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
