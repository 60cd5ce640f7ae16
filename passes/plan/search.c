#include "plan/search.h"

#include "analysis/linearity.h"
#include "analysis/switches.h"
#include "ir/cost.h"
#include "plan/fit.h"
#include "rules/rewrite.h"
#include "rules/table.h"

#include <math.h>

typedef struct candidate {
    bl_choice choice;
    float measure;
} candidate;

float bl_measure(const bl_aims *aims, float share, float cost) {
    return share * bl_exp2f(aims->thrift * bl_log2f(fmaxf(cost, 1)));
}

static bl_ref mean_of(bl_search *search, bl_ref ref) {
    bl_rewriter r = bl_rewriter_for(search->s, &search->plan);
    return bl_rewrite(&r, (bl_refs){&ref, 1, 0}).at[0];
}

/* A value's own cost stands for the shader's, as its neighbours are likely to be treated alike. */
static float cost_of(bl_search *search, bl_ref ref) {
    bl_ref mean = mean_of(search, ref);
    float rest = BL_WAVE_OVERHEAD + BL_OTHER_WORK;
    return (rest + bl_cost(search->s->g, &mean, 1)) / (rest + bl_cost(search->s->g, &ref, 1));
}

/* Takes the value's present choice, if that is the best so far. */
static void consider(bl_search *search, bl_ref ref, float share, candidate *best) {
    bl_choice *choice = &search->plan.choices[ref];
    choice->share = fmaxf(share, BL_BEST_CLOSED_SHARE);
    float measure = bl_measure(&search->aims, choice->share, cost_of(search, ref));
    if (share < 1 && measure < best->measure) *best = (candidate){*choice, measure};
}

static void try_rule(bl_search *search, bl_ref ref, const bl_rule *rule, candidate *best) {
    bl_rewriter r = bl_rewriter_for(search->s, &search->plan);
    bl_refs inputs = rule->reads ? rule->reads(&r, ref) : (bl_refs){0};
    search->readers++;
    for (uint32_t i = 0; i < inputs.count; i++) bl_decide(search, inputs.at[i]);
    search->readers--;
    bool is_hopeless = search->is_hopeless;
    search->is_hopeless = false;
    if (is_hopeless) return;
    search->plan.choices[ref] = (bl_choice){.rule = rule};
    search->trials_left--;
    bl_ref mean = mean_of(search, ref);
    const float *values = bl_probe_values(search->probe, mean);
    bl_score score = bl_check_value(search->probe, ref, values);
    /* A highlight lights too few of the probe's pixels to be judged apart from the whole plan. */
    if (bl_is_highlight(&search->s->facts, ref)) score = (bl_score){0};
    float share = score.fault ? INFINITY : mean == ref ? 1 : bl_believed_share(score, rule->share);
    consider(search, ref, share, best);
    float faded = share > BL_BEST_CLOSED_SHARE
                      ? bl_fit_fade(search->probe, &search->plan, ref, values, share)
                      : share;
    if (faded < share) consider(search, ref, faded, best);
}

static const bl_rule *rule_taking_whole(const bl_subject *s, bl_ref ref, bool as_operand) {
    BL_EACH_RULE (rule)
        if (rule->takes_whole && (rule->as_operand || !as_operand) && rule->matches(s, ref))
            return rule;
    return NULL;
}

/* Noise that bends a coordinate or feeds an edge fades too, so it is settled before they are. */
static void decide_operands_within(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    search->depth++;
    for (uint32_t i = 0; search->depth < BL_MAX_DESCENT && i < n->count; i++) {
        bl_ref arg = n->args[i];
        bl_op op = bl_at(f->g, arg)->op;
        if (!bl_is(f, arg, BL_HASHED) || !bl_is(f, arg, BL_SLOPED) || op < BL_SELECT ||
            search->verdicts[arg] || search->is_searched[arg])
            continue;
        search->is_searched[arg] = true;
        bool is_blend = op == BL_MIX || op == BL_DOT || op == BL_ADD;
        (is_blend && rule_taking_whole(search->s, arg, true) ? bl_decide
                                                             : decide_operands_within)(search, arg);
    }
    search->depth--;
}

/* Near a pole a slope says nothing of how far an edge is, and the probe seldom lands there. */
static bool is_edge_beside_a_pole(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t i = 0; bl_kind_of(f, ref) == BL_KIND_EDGE && i < n->count; i++)
        if (bl_is(f, n->args[i], BL_CURVED) && bl_is(f, n->args[i], BL_RISKY) &&
            !bl_is(f, n->args[i], BL_WRAPPED) && isinf(bl_range_of(f, n->args[i]).high))
            return true;
    return false;
}

/* A rule that reads means costs a search of its own, and so waits until the others have failed. */
static bl_choice best_rule(bl_search *search, bl_ref ref, bool is_whole) {
    candidate best = {{.share = 1}, INFINITY};
    if (is_edge_beside_a_pole(&search->s->facts, ref))
        return (bl_choice){.rule = bl_keeping_rule(), .share = 1};
    if (!is_whole) decide_operands_within(search, ref);
    BL_EACH_RULE (rule) {
        if (best.choice.share <= fminf(BL_GOOD_ENOUGH, search->aims.tolerance) ||
            search->trials_left <= 0)
            break;
        bool waits = rule->reads && (is_whole || best.choice.share <= search->aims.tolerance);
        if (rule->family == BL_CLOSED_FORM && !waits && rule->matches(search->s, ref))
            try_rule(search, ref, rule, &best);
    }
    const bl_rule *whole = rule_taking_whole(search->s, ref, true);
    if (!best.choice.rule) best.choice.rule = whole ? whole : bl_keeping_rule();
    return best.choice;
}

static bool passes_means(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    if (bl_is_linear(f, ref)) return true;
    if (!bl_is_multilinear_or_bound(f, ref) || bl_cuts_one_value_twice(f, ref)) return false;
    bl_score score = bl_check_transparency(search->probe, ref);
    bl_op op = bl_at(f->g, ref)->op;
    return !score.fault &&
           bl_believed_share(score, op == BL_MIN || op == BL_MAX ? 1 : 0) <= BL_TRANSPARENT;
}

static void decide_anew(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_ROUGH) || bl_mode_at(search->s, ref) > BL_MODE_OFF ||
        search->verdicts[ref] || search->depth >= BL_MAX_DESCENT)
        return;
    bool is_in_loop = n->loops || n->op == BL_LOOP;
    if (!is_in_loop && (n->type == BL_INT || n->type == BL_HANDLE)) return;
    bool only_scales = bl_rough_operands(f, ref) < 2 && bl_is_linear(f, ref);
    bool is_whole = !is_in_loop && !only_scales && rule_taking_whole(search->s, ref, false);
    search->depth++;
    if (is_in_loop || bl_kind_of(f, ref) == BL_KIND_KINK ||
        (!is_whole && passes_means(search, ref))) {
        search->verdicts[ref] = BL_PASSES;
        for (uint32_t i = 0; i < n->count; i++) bl_decide(search, n->args[i]);
        if (search->is_hopeless) search->verdicts[ref] = BL_UNSEEN;
    } else {
        int readers = search->readers;
        search->readers = 0;
        bl_choice best = best_rule(search, ref, is_whole);
        search->readers = readers;
        search->plan.choices[ref] = best;
        search->verdicts[ref] = best.share <= search->aims.tolerance ? BL_SOLVED : BL_DOUBTFUL;
    }
    search->depth--;
}

void bl_decide(bl_search *search, bl_ref ref) {
    if (!search->is_hopeless) decide_anew(search, ref);
    if (search->readers && search->verdicts[ref] == BL_DOUBTFUL)
        search->is_hopeless |= search->plan.choices[ref].share > BL_WORTH_ANY_COST;
}

bl_search bl_search_for(bl_probe *probe, bl_aims aims) {
    const bl_subject *s = probe->s;
    return (bl_search){s,
                       probe,
                       aims,
                       bl_plan_create(s),
                       BL_NEW(s->g->arena, uint8_t, s->facts.count),
                       BL_NEW(s->g->arena, bool, s->facts.count),
                       .trials_left = BL_MAX_TRIALS};
}
