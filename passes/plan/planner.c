#include "plan/planner.h"

#include "analysis/uses.h"
#include "plan/apply.h"
#include "plan/candidates.h"
#include "plan/price.h"
#include "plan/trace.h"

#include <math.h>

#define OVER_LIMIT "would pass the limit on cost"

typedef struct planner {
    const bl_task *task;
    bl_aims aims;
    bl_probe *probe;
} planner;

/* What became of a candidate. */
typedef struct result {
    const bl_candidate *candidate; /* NULL for leaving the shader alone */
    float share, measure;
    const char *fault;
    bool is_too_dear;
    bl_price price;
} result;

static bool is_rough(const bl_task *task) {
    for (uint32_t i = 0; i < task->open.count; i++)
        if (bl_is(&task->s.facts, task->open.at[i], BL_ROUGH)) return true;
    return false;
}

/* Where a jump was never found, or a loop not run to its end, a picture gets the benefit of the
 * doubt, and a material does not. */
static bool is_too_faint(const planner *p) {
    const bl_task *task = p->task;
    if (task->s.time || task->s.coverage) return false;
    bool is_seen = task->crossings.is_complete && !bl_is_any_loop_cut_short(p->probe);
    return (is_seen || task->reads_textures) && bl_largest_error(p->probe, task->open) < BL_VISIBLE;
}

static bool is_over_limit(const planner *p, bl_price price, bool has_samples) {
    const bl_settings *settings = p->task->s.settings;
    if (settings->max_cost > 0 && price.most > settings->max_cost) return true;
    if (!has_samples || settings->samples) return false;
    if (!p->task->reads_textures || settings->quality == BL_QUALITY_BEST)
        return bl_felt_cost(price) > p->aims.budget;
    return price.most > fmaxf(BL_MATERIAL_COST, 1 + BL_MATERIAL_ALLOWANCE / price.plain);
}

/* The check can show a plan to be worse than its rules say, and seldom sees enough to show that it
 * is better. Of closed forms, the worst one's figure stands in where it sees little. */
static float share_of(const planner *p, const result *r, const bl_outcome *outcome,
                      bl_score score) {
    const bl_facts *f = &p->task->s.facts;
    const bl_offer *offer = &r->candidate->offer;
    float busy = bl_busy_share(r->price), least = BL_BEST_CLOSED_SHARE, worst = 0;
    if (offer->choice.rule) {
        worst = least = offer->calm_share + busy * busy * (offer->choice.share - offer->calm_share);
        if (offer->choice.trigger == BL_EVERYWHERE) score.evidence /= BL_SAMPLES_SURER;
    }
    for (uint32_t i = 0; !offer->choice.rule && i < f->order.count; i++)
        if (bl_map_get(&outcome->applied, f->order.at[i]))
            worst = fmaxf(worst, r->candidate->plan.choices[f->order.at[i]].share);
    return fmaxf(least, bl_believed_share(score, worst));
}

static result weigh(const planner *p, const bl_candidate *candidate) {
    const bl_subject *s = &p->task->s;
    result r = {.candidate = candidate, .share = 1, .measure = INFINITY};
    bl_outcome outcome = bl_apply(p->task, &candidate->plan, false);
    bool has_samples = candidate->offer.choice.samples > 0;
    bl_trace_plan(s, "candidate", &candidate->plan, &outcome);
    if (!outcome.is_changed) return r;
    if (p->task->reads_textures &&
        bl_count_lookups(s->g, outcome.means) > bl_count_lookups(s->g, s->roots)) {
        r.fault = "would take more texture lookups";
        return r;
    }
    bl_score score = bl_check_colours(p->probe, outcome.means, &candidate->offer.choice);
    bl_trace_score(s, score);
    r.price = bl_price_of(p->probe, s->roots, outcome.means);
    r.share = share_of(p, &r, &outcome, score);
    r.is_too_dear = !score.fault && is_over_limit(p, r.price, has_samples);
    r.fault = r.is_too_dear ? OVER_LIMIT : score.fault;
    if (!r.fault) r.measure = bl_measure(&p->aims, r.share, bl_felt_cost(r.price));
    return r;
}

/* Running a candidate takes time. A fallback is run only if the one before it was too dear, and if
 * that price, for its fewer samples, could be within the limit. */
static bool is_worth_running(const planner *p, const bl_offer *offer, const result *last,
                             float bar) {
    if (!offer->choice.rule) return true;
    if (bl_measure(&p->aims, offer->calm_share, BL_SAMPLES_COST) >= bar) return false;
    if (!offer->is_fallback) return true;
    if (p->task->reads_textures && offer->choice.samples < BL_MATERIAL_SAMPLES) return false;
    if (!last->candidate || last->candidate->offer.choice.trigger != offer->choice.trigger ||
        !last->is_too_dear)
        return false;
    float part = (float)offer->choice.samples / (float)last->candidate->offer.choice.samples;
    if (offer->choice.samples <= BL_WRITTEN_OUT) part /= 2;
    return !is_over_limit(p, bl_price_with_fewer(last->price, part), true);
}

/* The lists come simplest first, and a later one has to win by a margin. */
static void take_best(const planner *p, bl_candidates list, result *best) {
    float bar = BL_MARGIN * best->measure;
    result last = {0};
    for (const bl_candidate *next = list.at; next && next < list.at + list.count; next++) {
        if (!is_worth_running(p, &next->offer, &last, bar)) continue;
        last = weigh(p, next);
        bl_trace_result(&p->task->s, last.share, last.price, last.measure, last.fault);
        if (last.measure < bar) *best = last, bar = last.measure;
        if (last.fault && !best->candidate) best->fault = last.fault;
    }
}

static bl_decision choose(const planner *p) {
    const bl_task *task = p->task;
    bl_search search = bl_search_for(&task->s, p->probe, p->aims);
    result best = {.share = 1,
                   .measure = task->has_requests ? INFINITY : bl_measure(&p->aims, 1, 1),
                   .fault = "would remove too little aliasing for its cost"};
    take_best(p, bl_closed_candidates(task, &search), &best);
    if (best.share > fminf(BL_ENOUGH, p->aims.tolerance)) {
        take_best(p, bl_offered_candidates(task, &search, false), &best);
        take_best(p, bl_offered_candidates(task, &search, true), &best);
    }
    if (best.candidate) return (bl_decision){.plan = best.candidate->plan};
    return (bl_decision){.plan = bl_plan_create(&task->s),
                         .why_not = bl_format(task->s.g->arena, "filtering it %s", best.fault)};
}

static void try_substitutes(planner *p, bl_decision *decision) {
    const bl_subject *s = &p->task->s;
    bl_plan plan = bl_plan_copy(s, &decision->plan);
    if (!bl_add_substitutes(p->task, &plan)) return;
    if (!p->probe) p->probe = bl_probe_for(p->task, false);
    bl_refs means = bl_apply(p->task, &plan, false).means;
    const char *fault = bl_check_soundness(p->probe, means);
    if (!fault && is_over_limit(p, bl_price_of(p->probe, s->roots, means), false))
        fault = OVER_LIMIT;
    if (fault)
        decision->why_not =
            bl_format(s->g->arena, "filtering its lookups and highlights %s", fault);
    else
        decision->plan = plan;
}

bl_decision bl_make_plan(const bl_task *task) {
    planner p = {.task = task, .aims = bl_aims_of(task->s.settings->quality)};
    bl_decision decision = {.plan = bl_plan_create(&task->s)};
    if (task->s.settings->mode == BL_MODE_AUTO || task->s.settings->scope_count) {
        if (is_rough(task)) p.probe = bl_probe_for(task, true);
        if (p.probe && is_too_faint(&p))
            decision.why_not = "its aliasing is too faint to see";
        else if (p.probe)
            decision = choose(&p);
        try_substitutes(&p, &decision);
    }
    bl_add_requests(&task->s, &decision.plan);
    return decision;
}
