#include "plan/planner.h"

#include "analysis/image_pass.h"
#include "plan/apply.h"
#include "plan/candidates.h"
#include "plan/price.h"

#include <math.h>

typedef struct planner {
    const bl_task *task;
    bl_aims aims;
    bl_probe *probe;
} planner;

/* What became of a candidate. */
typedef struct result {
    float measure;
    const char *fault;
} result;

static bool is_rough(const bl_task *task) {
    for (uint32_t i = 0; i < task->open.count; i++)
        if (bl_is(&task->s.facts, task->open.at[i], BL_ROUGH)) return true;
    return false;
}

/* Where a jump was never found, a picture gets the benefit of the doubt, and a material does not.
 */
static bool is_too_faint(const planner *p) {
    const bl_task *task = p->task;
    if (task->s.time) return false;
    if (task->reads_textures) return bl_largest_error(p->probe, BL_TEXTURED_FOOTPRINT) < BL_VISIBLE;
    return task->crossings.is_complete && bl_largest_error(p->probe, INFINITY) < BL_VISIBLE;
}

static const char *over_limit(const planner *p, bl_price price, bool has_samples) {
    const bl_settings *settings = p->task->s.settings;
    float budget = p->aims.budget;
    if (settings->max_cost > 0 && price.most > settings->max_cost)
        return "cost more than -fbandlimit-max-cost";
    if (p->task->reads_textures && settings->quality != BL_QUALITY_BEST)
        budget = fmaxf(BL_MATERIAL_COST, 1 + BL_MATERIAL_ALLOWANCE / price.plain),
        price.typical = price.most;
    return has_samples && !settings->samples && price.typical > budget
               ? "cost too much for this quality"
               : NULL;
}

static result weigh(const planner *p, const bl_candidate *candidate) {
    const bl_subject *s = &p->task->s;
    bl_outcome outcome = bl_apply(p->task, &candidate->plan, false);
    if (!outcome.is_changed) return (result){1, NULL};
    if (p->task->reads_textures &&
        bl_count_lookups(s->g, outcome.means) > bl_count_lookups(s->g, s->roots))
        return (result){INFINITY, "made more lookups"};
    bl_score score = bl_check_colours(p->probe, outcome.means);
    bl_price price = bl_price_of(p->probe, outcome.means);
    const char *fault = score.fault ? score.fault : over_limit(p, price, candidate->has_samples);
    float share = fmaxf(candidate->claim, score.has_evidence ? score.share : 0);
    return (result){fault ? INFINITY : bl_measure(&p->aims, share, price.typical), fault};
}

/* Fewer samples are only a way under a limit, so the list is left at the first count that fits. */
static bl_decision choose(const planner *p) {
    bl_candidates list = bl_collect_candidates(p->task, p->probe, &p->aims);
    bl_decision best = {bl_plan_create(&p->task->s), "no plan removed enough error for its cost"};
    float least = p->task->s.settings->samples || p->task->s.time ? INFINITY : BL_WORTH_CHANGING;
    bool is_chosen = false;
    for (uint32_t i = 0; i < list.count; i++) {
        const bl_candidate *candidate = &list.at[i];
        if (candidate->claim >= least) continue;
        result r = weigh(p, candidate);
        if (r.measure < least)
            best = (bl_decision){candidate->plan, NULL}, least = r.measure, is_chosen = true;
        if (r.fault && !is_chosen)
            best.why_not =
                bl_format(p->task->s.g->arena, "the last plan that was tried %s", r.fault);
        if (candidate->is_last_resort && !r.fault) break;
    }
    return best;
}

static void try_substitutes(planner *p, bl_decision *decision) {
    bl_plan plan = bl_plan_copy(&p->task->s, &decision->plan);
    if (!bl_add_substitutes(p->task, &plan)) return;
    if (!p->probe) p->probe = bl_probe_create(&p->task->s, NULL);
    bl_refs means = bl_apply(p->task, &plan, false).means;
    const char *fault = bl_check_soundness(p->probe, means);
    if (!fault) fault = over_limit(p, bl_price_of(p->probe, means), false);
    if (fault)
        decision->why_not =
            bl_format(p->task->s.g->arena, "the plan for its lookups and highlights %s", fault);
    else
        decision->plan = plan;
}

bl_decision bl_make_plan(const bl_task *task) {
    planner p = {task, bl_aims_of(task->s.settings->quality), NULL};
    bl_decision decision = {bl_plan_create(&task->s), NULL};
    if (task->s.settings->mode == BL_MODE_AUTO || task->s.settings->scope_count) {
        if (is_rough(task)) p.probe = bl_probe_create(&task->s, &task->crossings);
        if (p.probe && is_too_faint(&p))
            decision.why_not = "its aliasing is too faint to see";
        else if (p.probe)
            decision = choose(&p);
        try_substitutes(&p, &decision);
    }
    bl_add_requests(&task->s, &decision.plan);
    return decision;
}
