#include "plan/planner.h"

#include "analysis/uses.h"
#include "plan/apply.h"
#include "plan/candidates.h"
#include "plan/price.h"
#include "plan/trace.h"
#include "sampling/quad.h"

#include <math.h>
#include <string.h>

typedef struct planner {
    const bl_task *task;
    bl_aims aims;
    bl_probe *probe;
} planner;

/* What became of a candidate. */
typedef struct result {
    bl_plan plan;
    float share, measure;
    const char *fault;
    float excess; /* its cost over the limit that it broke; else 0 */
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

static float with_other_work(bl_price price, float cost) {
    return (cost * price.plain + BL_OTHER_WORK) / (price.plain + BL_OTHER_WORK);
}

/* The cost over the tightest limit. */
static float cost_to_limit(const planner *p, bl_price price, bool has_samples) {
    const bl_settings *settings = p->task->s.settings;
    float asked = settings->max_cost > 0 ? price.most / settings->max_cost : 0;
    if (!has_samples || settings->samples) return asked;
    if (!p->task->reads_textures || settings->quality == BL_QUALITY_BEST)
        return fmaxf(asked, with_other_work(price, price.typical) / p->aims.budget);
    return fmaxf(asked,
                 price.most / fmaxf(BL_MATERIAL_COST, 1 + BL_MATERIAL_ALLOWANCE / price.plain));
}

/* The share that a plan should leave. The check can raise this, but seldom sees enough to be
 * believed if it says less. A count that has no table is not shared within the quad. Lone
 * edges leave less, as far as the pixels that take samples are not `crowded`, from 0 to 1. */
static float claim_of(bl_trigger trigger, unsigned count, float crowded) {
    const bl_quad_pattern *table = bl_quad_pattern_for(count);
    if (!count) return BL_BEST_CLOSED_SHARE;
    bool is_shared = trigger != BL_AT_CORNERS && table && table->count == count;
    float of_four = is_shared ? BL_SHARE_OF_FOUR : BL_SHARE_OF_FOUR_UNSHARED;
    float whole = of_four * bl_exp2f(-0.6f * bl_log2f((float)count / 4));
    float split = trigger == BL_AT_CORNERS ? BL_SPLIT_CLAIM * whole : whole;
    return split + crowded * crowded * (whole - split);
}

/* Of closed forms, the search's own figure for the worst. */
static float worst_claim(const bl_subject *s, const bl_plan *plan, const bl_outcome *outcome) {
    float worst = 0;
    for (uint32_t i = 0; i < s->facts.order.count; i++)
        if (bl_map_get(&outcome->applied, s->facts.order.at[i]))
            worst = fmaxf(worst, plan->choices[s->facts.order.at[i]].share);
    return worst;
}

static result weigh(const planner *p, const bl_candidate *candidate, unsigned count) {
    const bl_subject *s = &p->task->s;
    result r = {bl_plan_with_count(p->task, candidate, count), 1, INFINITY, NULL, 0, {0, 0, 0, 0}};
    bl_outcome outcome = bl_apply(p->task, &r.plan, false);
    bl_trace_plan(s, "candidate", &r.plan, &outcome);
    if (!outcome.is_changed) return r;
    if (p->task->reads_textures &&
        bl_count_lookups(s->g, outcome.means) > bl_count_lookups(s->g, s->roots)) {
        r.fault = "would take more texture lookups";
        return r;
    }
    bl_score score = bl_check_colours(p->probe, outcome.means, count > 0);
    bl_trace_score(s, score);
    bl_price price = r.price = bl_price_of(p->probe, outcome.means);
    float over = cost_to_limit(p, price, count > 0);
    r.excess = over > 1 && !score.fault ? over : 0;
    r.fault = r.excess > 0 ? "would pass the limit on cost" : score.fault;
    float crowded =
        price.most > price.least ? (price.typical - price.least) / (price.most - price.least) : 0;
    float claim = claim_of(candidate->trigger, count, crowded);
    r.share =
        fmaxf(claim, bl_believed_share(score, count ? claim : worst_claim(s, &r.plan, &outcome)));
    if (!r.fault) r.measure = bl_measure(&p->aims, r.share, with_other_work(price, price.typical));
    return r;
}

/* A candidate with a number of samples, and the least measure that it might come to. */
typedef struct attempt {
    const bl_candidate *candidate;
    unsigned count;
    float hope;
} attempt;

static attempt first_attempt(const planner *p, const bl_candidate *candidate) {
    unsigned asked = p->task->s.settings->samples;
    unsigned count = !candidate->sampled.count ? 0
                     : asked                   ? asked
                                               : p->aims.samples[candidate->trigger];
    float cost = candidate->trigger ? BL_SAMPLES_COST : 1 + 0.5f * (float)count;
    return (attempt){candidate, count,
                     bl_measure(&p->aims, claim_of(candidate->trigger, count, 0), cost)};
}

/* If it broke a limit on cost, the same with as many samples as should fit. Edges crowded then, so
 * little of it is split. */
static attempt next_attempt(const planner *p, attempt last, const result *r) {
    bl_trigger trigger = last.candidate->trigger;
    attempt none = {last.candidate, 0, INFINITY};
    if (!last.count || r->excess == 0) return none;
    float count = (float)last.count, typical = with_other_work(r->price, r->price.typical);
    float limited = p->task->reads_textures ? r->price.most : typical;
    float fixed = trigger ? with_other_work(r->price, r->price.least) : 1;
    float room = limited > fixed ? count * (limited / r->excess - fixed) / (limited - fixed) : 0;
    room = fminf(room, count - 1);
    /* Up to four are written out, which can halve the price of each. */
    if (count > 4 && room < 4) room = fminf(2 * room + 0.5f, 4);
    const bl_quad_pattern *fewer = bl_quad_pattern_for((unsigned)fmaxf(room, 0));
    if (!fewer || (trigger && fewer->count < 4)) return none;
    float claim = claim_of(trigger, fewer->count, 1);
    float cost = fixed + (typical - fixed) * (float)fewer->count / count;
    return (attempt){last.candidate, fewer->count, bl_measure(&p->aims, claim, cost)};
}

/* Running a candidate takes time, so the most hopeful goes first, and none that could not win. */
static void take_best(const planner *p, bl_candidates list, result *best) {
    attempt *attempts = BL_NEW(p->task->s.g->arena, attempt, list.count);
    for (uint32_t i = 0; i < list.count; i++) attempts[i] = first_attempt(p, &list.at[i]);
    for (;;) {
        attempt *next = NULL;
        for (uint32_t i = 0; i < list.count; i++)
            if (attempts[i].hope < (next ? next->hope : best->measure)) next = &attempts[i];
        if (!next) return;
        result r = weigh(p, next->candidate, next->count);
        bl_trace_result(&p->task->s, r.share, r.price, r.measure, r.fault);
        bool pays = p->task->has_requests || r.measure < BL_WORTH_CHANGING ||
                    (!p->task->reads_textures && r.share < BL_WORTH_ANY_COST);
        if (pays && r.measure < best->measure) *best = r;
        if (r.fault && isinf(best->measure)) best->fault = r.fault;
        *next = next_attempt(p, *next, &r);
    }
}

/* Samples would blur edges on whole pixels. On a mesh, they may be wanted in far more waves than
 * the probe says, as each triangle has its own. */
static bool is_good_enough(const bl_task *task, const result *closed) {
    if (isinf(closed->measure) || closed->share > BL_SOUND_SHARE) return false;
    bool fills_screen = false;
    for (uint32_t i = 0; i < task->open.count; i++)
        fills_screen |= bl_is(&task->s.facts, task->open.at[i], BL_SCREEN);
    if (!fills_screen) return true;
    bl_refs soft = bl_apply(task, &closed->plan, false).means;
    return memcmp(soft.at, bl_apply(task, &closed->plan, true).means.at,
                  soft.count * sizeof *soft.at) != 0;
}

static bl_decision choose(const planner *p) {
    const bl_task *task = p->task;
    bl_search search = bl_search_for(&task->s, p->probe, p->aims);
    result best = {.measure = INFINITY, .fault = "would remove too little aliasing for its cost"};
    take_best(p, bl_closed_candidates(task, &search), &best);
    float hope = claim_of(BL_AT_CORNERS, p->aims.samples[BL_AT_CORNERS], 0);
    if (best.measure > bl_measure(&p->aims, hope, BL_SAMPLES_COST) &&
        !is_good_enough(task, &best)) {
        if (best.price.typical < BL_SAMPLES_COST) best.measure *= BL_CLOSED_FAVOUR;
        take_best(p, bl_sampled_candidates(task, &search), &best);
    }
    if (isfinite(best.measure)) return (bl_decision){best.plan, NULL};
    return (bl_decision){bl_plan_create(&task->s),
                         bl_format(task->s.g->arena, "filtering it %s", best.fault)};
}

static void try_substitutes(planner *p, bl_decision *decision) {
    bl_plan plan = bl_plan_copy(&p->task->s, &decision->plan);
    if (!bl_add_substitutes(p->task, &plan)) return;
    if (!p->probe) p->probe = bl_probe_for(p->task, false);
    bl_refs means = bl_apply(p->task, &plan, false).means;
    const char *fault = bl_check_soundness(p->probe, means);
    if (!fault && cost_to_limit(p, bl_price_of(p->probe, means), false) > 1)
        fault = "would pass the limit on cost";
    if (fault)
        decision->why_not =
            bl_format(p->task->s.g->arena, "filtering its lookups and highlights %s", fault);
    else
        decision->plan = plan;
}

bl_decision bl_make_plan(const bl_task *task) {
    planner p = {task, bl_aims_of(task->s.settings->quality), NULL};
    bl_decision decision = {bl_plan_create(&task->s), NULL};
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
