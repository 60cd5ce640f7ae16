#include "plan/search.h"

#include "analysis/causes.h"
#include "analysis/linearity.h"
#include "plan/apply.h"
#include "plan/fit.h"
#include "plan/price.h"
#include "plan/trace.h"
#include "rules/rewrite.h"
#include "rules/table.h"
#include "scene/bias.h"
#include "scene/far_field.h"

#include <math.h>

typedef struct candidate {
    bl_choice choice;
    float measure;
} candidate;

float bl_measure(const bl_aims *aims, float share, float cost) {
    share += 2 * fmaxf(share - BL_CURED, 0);
    return share * bl_exp2f(aims->thrift * bl_log2f(fmaxf(cost, 1)));
}

/* A value that is about to fade needs fewer guards, so its code differs. */
static bl_ref mean_of(bl_search *search, bl_ref ref, bool will_fade) {
    bl_rewriter r = bl_rewriter_for(search->s, &search->plan);
    bl_map faded = bl_find_faded(search->s, &search->plan);
    r.faded = will_fade ? NULL : &faded;
    return bl_rewrite(&r, (bl_refs){&ref, 1, 0}).at[0];
}

static bl_score score_of(bl_search *search, bl_ref ref) {
    return bl_check_value(search->probe, ref,
                          bl_probe_values(search->probe, mean_of(search, ref, false)));
}

/* A value's own cost stands for the shader's, as its neighbours are likely to be treated alike. */
static float cost_of(bl_search *search, bl_ref ref) {
    bl_ref mean = mean_of(search, ref, false);
    return bl_felt_cost(bl_price_of(search->probe, (bl_refs){&ref, 1, 0}, (bl_refs){&mean, 1, 0}));
}

/* Takes the value's present choice, if that is the best so far. */
static void consider(bl_search *search, bl_ref ref, float share, candidate *best) {
    bl_choice *choice = &search->plan.choices[ref];
    choice->share = fmaxf(share, BL_LEAST_SHARE);
    float cost = cost_of(search, ref), measure = bl_measure(&search->aims, choice->share, cost);
    bl_trace_choice(search->s, choice, cost, measure);
    if (share < 1 && measure < best->measure) *best = (candidate){*choice, measure};
}

static bool stops_means(const void *search, bl_ref ref) {
    return ((const bl_search *)search)->verdicts[ref] != BL_PASSES;
}

static bool reads_doubt(const bl_search *search, bl_ref ref) {
    bl_refs ends = bl_frontier(&search->s->facts, (bl_refs){&ref, 1, 0}, stops_means, search, NULL);
    for (uint32_t i = 0; i < ends.count; i++)
        if (search->verdicts[ends.at[i]] == BL_DOUBTFUL) return true;
    return false;
}

static void try_rule(bl_search *search, bl_ref ref, const bl_rule *rule, candidate *best) {
    bl_rewriter r = bl_rewriter_for(search->s, &search->plan);
    bl_refs inputs = rule->reads ? rule->reads(&r, ref) : (bl_refs){0};
    search->readers++;
    for (uint32_t i = 0; i < inputs.count; i++) bl_decide(search, inputs.at[i]);
    search->readers--;
    bool is_hopeless = search->is_hopeless;
    search->is_hopeless = false;
    /* What the probe cannot judge is taken on trust, which a rule that reads a doubtful mean has
     * not earned. */
    bool is_unjudged = bl_is_seldom_seen(search->probe, ref);
    for (uint32_t i = 0; is_unjudged && i < inputs.count; i++)
        is_hopeless |= reads_doubt(search, inputs.at[i]);
    if (is_hopeless) return;
    search->plan.choices[ref] = (bl_choice){.rule = rule};
    search->trials_left--;
    bl_ref mean = mean_of(search, ref, false);
    bl_score score = bl_check_value(search->probe, ref, bl_probe_values(search->probe, mean));
    bl_trace_trial(search->s, ref, rule, score);
    if (is_unjudged) score = (bl_score){0};
    float share = score.fault ? INFINITY : mean == ref ? 1 : bl_believed_share(score, rule->share);
    consider(search, ref, share, best);
    if (share <= BL_BEST_CLOSED_SHARE) return;
    const float *near = bl_probe_values(search->probe, mean_of(search, ref, true));
    float faded = bl_fit_fade(search->s, search->probe, &search->plan, ref, near, share);
    float least = BL_FADE_LEAVES * bl_check_value(search->probe, ref, near).share;
    if (faded < share) consider(search, ref, fmaxf(faded, fminf(least, BL_FADE_LEAVES)), best);
}

static const bl_rule *rule_taking_whole(const bl_subject *s, bl_ref ref, bool as_operand) {
    BL_EACH_RULE (rule)
        if (rule->takes_whole && (rule->as_operand || !as_operand) && rule->matches(s, ref))
            return rule;
    return NULL;
}

/* A sum whose rule changes what its readers' gradients see is settled before those readers. */
static void decide_operands_within(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    search->depth++;
    for (uint32_t i = 0; search->depth < BL_MAX_DESCENT && i < n->count; i++) {
        bl_ref arg = n->args[i];
        bl_op op = bl_at(f->g, arg)->op;
        if (!bl_is(f, arg, BL_WRAPPED) || !bl_is(f, arg, BL_SLOPED) || op < BL_SELECT ||
            search->verdicts[arg] || search->is_searched[arg])
            continue;
        search->is_searched[arg] = true;
        bool is_blend = op == BL_MIX || op == BL_DOT || op == BL_ADD;
        (is_blend && rule_taking_whole(search->s, arg, true) ? bl_decide
                                                             : decide_operands_within)(search, arg);
    }
    search->depth--;
}

/* The same for the channels of one colour: one line's operation on the same causes. And the same
 * for cuts of one pattern at levels that the host sets. */
static uint32_t kinship_of(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool is_cut = bl_is_cause(f, ref) && !bl_far_field_of(f, ref)->is_pattern;
    bl_ref pattern = is_cut ? bl_pattern_under(f, ref).pattern : 0;
    bl_refs causes = pattern ? (bl_refs){&pattern, 1, 0} : bl_nearest_causes(f, ref, NULL);
    uint64_t key = pattern ? bl_kind_of(f, ref) : bl_hash(bl_line_key(n->place), n->op);
    for (uint32_t i = 0; i < causes.count; i++) key += bl_at(f->g, causes.at[i])->hash;
    return (uint32_t)key | 1;
}

/* Channels that were filtered in different ways would leave coloured fringes, and two cuts at one
 * level would not cancel. So a value takes the rule of its kin, whatever the check says. */
static bl_choice choice_of_kin(bl_search *search, bl_ref ref, bl_ref kin) {
    const bl_choice *theirs = &search->plan.choices[kin];
    if (!theirs->rule || !theirs->rule->matches(search->s, ref)) return (bl_choice){0};
    if (bl_is_cause(&search->s->facts, ref)) return *theirs;
    if (!theirs->rule->reads || theirs->fade_rate > 0) return (bl_choice){0};
    bl_rewriter r = bl_rewriter_for(search->s, &search->plan);
    bl_refs inputs = theirs->rule->reads(&r, ref);
    for (uint32_t i = 0; i < inputs.count; i++) bl_decide(search, inputs.at[i]);
    return *theirs;
}

/* A rule that reads means costs a search of its own, and so waits until the others have failed. */
static bl_choice best_rule(bl_search *search, bl_ref ref, bool is_whole) {
    candidate best = {{.share = 1}, INFINITY};
    if (!is_whole) decide_operands_within(search, ref);
    BL_EACH_RULE (rule) {
        bool is_good = best.choice.share <= fminf(BL_GOOD_ENOUGH, search->aims.tolerance);
        if ((is_good && !(best.choice.fade_rate > 0)) || search->trials_left <= 0) break;
        bool waits = rule->reads && (is_whole || best.choice.share <= search->aims.tolerance);
        if (!waits && bl_is_closed_form_for(rule, search->s, ref))
            try_rule(search, ref, rule, &best);
    }
    const bl_rule *whole = rule_taking_whole(search->s, ref, true);
    if (!best.choice.rule) best.choice.rule = whole ? whole : bl_keeping_rule();
    return best.choice;
}

static bool passes_means(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    if (bl_is_linear(f, ref)) return true;
    if (!bl_may_pass_means(f, ref)) return false;
    bl_score score = bl_check_transparency(search->probe, ref);
    bl_op op = bl_at(f->g, ref)->op;
    return !score.fault &&
           bl_believed_share(score, op == BL_MIN || op == BL_MAX ? 1 : 0) <= BL_TRANSPARENT;
}

/* Such a rule works under a branch and costs little, so any less error will do. */
static void refine_means(bl_search *search, bl_ref ref) {
    bl_choice *choice = &search->plan.choices[ref];
    BL_EACH_RULE (rule) {
        if (!rule->refines_means || search->trials_left <= 0 || !rule->matches(search->s, ref))
            continue;
        float before = score_of(search, ref).share;
        *choice = (bl_choice){.rule = rule, .share = BL_BEST_CLOSED_SHARE};
        search->trials_left--;
        bl_score after = score_of(search, ref);
        if (!after.fault && after.share < before) return;
        *choice = (bl_choice){0};
    }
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
        if (search->is_hopeless)
            search->verdicts[ref] = BL_UNSEEN;
        else if (!is_in_loop)
            refine_means(search, ref);
    } else {
        int readers = search->readers;
        search->readers = 0;
        uint32_t kinship = kinship_of(f, ref);
        bl_ref kin = bl_map_get(&search->kin, kinship);
        bl_choice best = kin ? choice_of_kin(search, ref, kin) : (bl_choice){0};
        if (!best.rule) best = best_rule(search, ref, is_whole);
        if (!kin) bl_map_set(f->g->arena, &search->kin, kinship, ref);
        search->readers = readers;
        search->plan.choices[ref] = best;
        search->verdicts[ref] = best.share <= search->aims.tolerance ? BL_SOLVED : BL_DOUBTFUL;
    }
    search->depth--;
}

void bl_decide(bl_search *search, bl_ref ref) {
    if (!search->is_hopeless) decide_anew(search, ref);
    if (search->readers && search->verdicts[ref] == BL_DOUBTFUL)
        search->is_hopeless |= search->plan.choices[ref].share > BL_HOPELESS;
}

bl_search bl_search_for(const bl_subject *s, bl_probe *probe, bl_aims aims) {
    return (bl_search){s,
                       probe,
                       aims,
                       bl_plan_create(s),
                       BL_NEW(s->g->arena, uint8_t, s->facts.count),
                       BL_NEW(s->g->arena, bool, s->facts.count),
                       .trials_left = BL_MAX_TRIALS};
}
