#include "plan/search.h"

#include "analysis/causes.h"
#include "analysis/checker.h"
#include "analysis/far_field.h"
#include "analysis/switches.h"
#include "ir/build.h"
#include "plan/fit.h"

#include <math.h>

enum { MAX_TRIALS = 160, MAX_NOISE_AXES = 4, MAX_SWITCHING_INPUTS = 10 };

/* The share of error that passing means through an operation may leave. */
#define TRANSPARENT 0.2f
/* What the rules that are not checked leave on the benchmark. */
#define SURE_EDGE_SHARE 0.05f
#define SURE_PERIOD_SHARE 0.12f
#define LOBE_SHARE 0.3f
#define LATER_RULE_WORTH 0.8f /* rules are tried cheapest first */
#define UNUSABLE 1e6f

bool bl_is_linear(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool rough[8] = {0};
    if (n->op < BL_SELECT) return false;
    for (uint32_t i = 0; i < n->count; i++) rough[i] = bl_is(f, n->args[i], BL_ROUGH);
    switch (n->op) {
    case BL_ADD:
    case BL_SUB:
    case BL_NEG:
    case BL_NOT: return true;
    case BL_DIV: return !rough[1];
    case BL_SELECT: return n->type != BL_INT && (!rough[0] || (!rough[1] && !rough[2]));
    case BL_MIX: return !rough[2] || (!rough[0] && !rough[1]);
    case BL_MUL:
    case BL_AND:
    case BL_OR:
    case BL_DOT:
        for (uint32_t i = 0; i < n->count / 2; i++)
            if (rough[i] && rough[n->count / 2 + i]) return false;
        return true;
    case BL_MIN:
    case BL_MAX: {
        bl_range x = bl_range_of(f, n->args[rough[1]]), limit = bl_range_of(f, n->args[!rough[1]]);
        return rough[0] != rough[1] &&
               (n->op == BL_MIN ? x.high <= limit.low : x.low >= limit.high);
    }
    default: return false;
    }
}

static bool may_be_transparent(const bl_node *n) {
    return (n->op >= BL_SELECT && n->op <= BL_MAX && n->op != BL_ABS && n->type != BL_INT) ||
           n->op == BL_AND || n->op == BL_OR;
}

/* A tone curve, say: on a faint edge it is as good as linear. */
static bool is_continuous(const bl_node *n) {
    return may_be_transparent(n) || (n->op >= BL_SQRT && n->op <= BL_TANH);
}

static bl_ref mean_of(bl_search *search, bl_ref ref) {
    bl_subject part = *search->s;
    part.roots = (bl_refs){&ref, 1, 0};
    search->trials_left--;
    return search->rules->rewrite(&part, &search->plan, NULL).at[0];
}

bl_score bl_search_score(bl_search *search, bl_ref ref) {
    return bl_probe_score(&search->probe, ref,
                          bl_probe_values(&search->probe, mean_of(search, ref)));
}

/* With no evidence, only a closed form that has no jump upstream to go wrong on is trusted. */
float bl_search_share(bl_search *search, bl_ref ref, const float *values) {
    bl_score score = bl_probe_score(&search->probe, ref, values);
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    if (!score.is_safe) return UNUSABLE;
    if (score.has_evidence) return score.share;
    if (search->plan.choices[ref].rule != BL_RULE_IDIOM &&
        search->plan.choices[ref].rule != BL_RULE_CELLS)
        return UNUSABLE;
    for (uint32_t i = 0; i < n->count; i++)
        if (bl_is(f, n->args[i], BL_BROKEN)) return UNUSABLE;
    return search->tolerance;
}

void bl_fit_sampled_fade(bl_search *search, bl_ref ref, bl_choice *choice) {
    const float *few = search->probe.few[ref];
    if (few) bl_fit_fade(search, ref, few, bl_search_share(search, ref, few), choice);
}

typedef struct candidate {
    bl_choice choice;
    float share;
} candidate;

static void try_rule(bl_search *search, bl_ref ref, bl_rule rule, const char *why,
                     candidate *best) {
    enum { GOOD_ENOUGH_PERCENT = 17 };
    if (best->share * 100 <= GOOD_ENOUGH_PERCENT || search->trials_left <= 0) return;
    candidate tried = {{.rule = rule, .why = why}, 0};
    search->plan.choices[ref] = tried.choice;
    bl_ref mean = mean_of(search, ref);
    if (mean == ref && rule != BL_RULE_CENTRE) return;
    const float *values = bl_probe_values(&search->probe, mean);
    tried.share = bl_search_share(search, ref, values);
    if (tried.share * 100 > GOOD_ENOUGH_PERCENT || rule == BL_RULE_SPOT)
        tried.share = bl_fit_fade(search, ref, values, tried.share, &tried.choice);
    if (tried.share < best->share * (best->share <= search->tolerance ? LATER_RULE_WORTH : 1))
        *best = tried;
}

static bool decide(bl_search *search, bl_ref ref);

/* Whether every operand is solved. */
static bool decide_operands(bl_search *search, bl_ref ref) {
    const bl_node *n = bl_at(search->s->g, ref);
    bool solved = true;
    for (uint32_t i = 0; i < n->count; i++) solved &= decide(search, n->args[i]);
    return solved;
}

/* Blending whole cells is exact, so such a value is never taken apart. */
static bool is_function_of_cells(const bl_facts *f, bl_ref ref) {
    if (bl_rough_operands(f, ref) < 2 || bl_is(f, ref, BL_SLOPED) || !bl_is(f, ref, BL_WRAPPED))
        return false;
    bl_refs between, causes = bl_nearest_causes(f, ref, &between);
    for (uint32_t i = 0; i < causes.count; i++)
        if (bl_kind_of(f, causes.at[i]) != BL_KIND_CELL) return false;
    return causes.count <= 2;
}

static bool passes_means(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    if (is_function_of_cells(f, ref) || bl_is_checker(f, ref, &(bl_checker){0})) return false;
    if (bl_is_linear(f, ref)) return true;
    if (bl_is_cause(f, ref) || !may_be_transparent(bl_at(f->g, ref))) return false;
    if (bl_cuts_one_value_twice(f, ref)) return false;
    bl_score score = bl_probe_transparency(&search->probe, ref);
    bool is_product = bl_at(f->g, ref)->op != BL_MIN && bl_at(f->g, ref)->op != BL_MAX;
    return score.is_safe && (score.has_evidence ? score.share <= TRANSPARENT : is_product);
}

static uint32_t count_cells(const bl_facts *f, bl_ref ref) {
    bl_refs phases = bl_phases_of(f, ref);
    uint32_t cells = 0;
    for (uint32_t i = 0; i < phases.count; i++)
        cells += bl_kind_of(f, phases.at[i]) == BL_KIND_CELL;
    return cells;
}

/* Noise is made of jumps that cancel, so its parts must not be filtered one by one. Octaves have
 * cells of their own, and may be. */
static bool is_noise(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    if (!bl_is(f, ref, BL_HASHED) || !bl_is(f, ref, BL_SLOPED) || bl_is_cause(f, ref) ||
        bl_rough_operands(f, ref) < 2)
        return false;
    uint32_t cells = count_cells(f, ref);
    if (!cells || cells > MAX_NOISE_AXES ||
        (cells == MAX_NOISE_AXES && count_cells(f, n->args[0]) < cells))
        return false;
    return bl_far_field_of(f, ref)->is_pattern && bl_far_field_of(f, ref)->is_continuous;
}

/* A closed form is exact on coordinates that are smooth, and needs no check. */
static bool is_sure(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bl_kind kind = bl_kind_of(f, ref);
    bool repeats = kind == BL_KIND_WRAP || kind == BL_KIND_WAVE;
    for (uint32_t i = 0; i < n->count; i++)
        if (bl_is(f, n->args[i],
                  repeats && !i ? BL_BROKEN | BL_BOUNDED | BL_KINKED | BL_CURVED
                                : BL_ROUGH | BL_CURVED))
            return false;
    return repeats || kind == BL_KIND_EDGE;
}

/* Near a pole a slope says nothing of how far an edge is, and the probe seldom lands there. */
static bool is_edge_of_steep_power(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t i = 0; bl_is_cause(f, ref) && i < n->count; i++)
        if (bl_is(f, n->args[i], BL_CURVED) && bl_is(f, n->args[i], BL_RISKY) &&
            isinf(bl_range_of(f, n->args[i]).high))
            return true;
    return false;
}

static bool is_not_noisy(const void *facts, bl_ref ref) {
    return !bl_is(facts, ref, BL_HASHED) || !bl_is(facts, ref, BL_SLOPED);
}

/* Noise that bends a coordinate or feeds an edge fades too, so it is settled before they are. */
static void decide_noise_in(bl_search *search, bl_ref ref, int depth) {
    enum { MAX_DEPTH = 24 };
    const bl_facts *f = &search->s->facts;
    const bl_node *n = bl_at(f->g, ref);
    for (uint32_t i = 0; depth < MAX_DEPTH && i < n->count; i++) {
        bl_ref arg = n->args[i];
        if (is_not_noisy(f, arg) || search->verdicts[arg] || search->is_searched[arg]) continue;
        search->is_searched[arg] = true;
        bl_op op = bl_at(f->g, arg)->op;
        bool is_blend = op == BL_MIX || op == BL_DOT || op == BL_ADD;
        if (is_blend && is_noise(search, arg))
            decide(search, arg);
        else
            decide_noise_in(search, arg, depth + 1);
    }
}

/* In a search for the nearest of several things, each test reads the outcome of those before. */
static bool is_search(const bl_facts *f, bl_ref ref) {
    bl_refs switches = bl_switching_of(f, ref).inputs;
    uint32_t chained = 0;
    for (uint32_t i = 0; i < switches.count; i++) {
        const bl_node *n = bl_at(f->g, switches.at[i]);
        if (n->op != BL_LT && n->op != BL_LE) continue;
        chained += bl_is(f, n->args[0], BL_SLOPED) && bl_is(f, n->args[1], BL_SLOPED) &&
                   (bl_is(f, n->args[0], BL_SWITCHED) || bl_is(f, n->args[1], BL_SWITCHED));
    }
    return chained > 2;
}

static void try_sides(bl_search *search, bl_ref ref, candidate *best) {
    bl_refs inputs = bl_switching_of(&search->s->facts, ref).inputs;
    if (!inputs.count || inputs.count > MAX_SWITCHING_INPUTS) return;
    for (uint32_t i = 0; i < inputs.count; i++) decide(search, inputs.at[i]);
    try_rule(search, ref, BL_RULE_SIDES, "it is a function of edges", best);
}

static candidate best_rule(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    candidate best = {{.rule = BL_RULE_CENTRE, .why = "no rule did better"}, UNUSABLE};
    if (bl_is(f, ref, BL_LOOPED) || bl_kind_of(f, ref) == BL_KIND_CHAOS ||
        is_edge_of_steep_power(f, ref))
        return best;
    if (bl_is_terminator(f, ref) && !is_sure(f, ref))
        return (candidate){{.rule = BL_RULE_CENTRE, .why = "the light has faded there"}, 1};
    float sure_share = bl_kind_of(f, ref) == BL_KIND_EDGE ? SURE_EDGE_SHARE : SURE_PERIOD_SHARE;
    if (is_sure(f, ref) && search->tolerance > sure_share)
        return (candidate){{.rule = BL_RULE_IDIOM, .why = "its closed form is exact"}, sure_share};
    /* A highlight is too rare in the probe's scene to be judged there. */
    candidate lobe = {{.rule = BL_RULE_QUADRATURE, .why = "it is a highlight on waves"},
                      LOBE_SHARE};
    if (bl_is_highlight(f, ref) && !bl_is(f, ref, BL_BROKEN) && search->tolerance > LOBE_SHARE) {
        search->plan.choices[ref] = lobe.choice;
        if (mean_of(search, ref) != ref) return lobe;
    }
    bool is_noisy = is_noise(search, ref);
    if (!is_noisy) decide_noise_in(search, ref, 0);
    if (!is_noisy) try_rule(search, ref, BL_RULE_IDIOM, "it has a closed form", &best);
    if (bl_is(f, ref, BL_SWITCH) && bl_is_cause(f, ref))
        try_rule(search, ref, BL_RULE_SPOT, "it is a small disc", &best);
    if (!bl_is(f, ref, BL_SLOPED))
        try_rule(search, ref, BL_RULE_CELLS, "it is constant per cell", &best);
    if (!bl_is_cause(f, ref) && bl_is(f, ref, BL_SLOPED))
        try_rule(search, ref, BL_RULE_QUADRATURE, "it is a smooth function of waves", &best);
    bool has_parts = best.share > search->tolerance && !is_noisy && !is_search(f, ref);
    if (has_parts) try_sides(search, ref, &best);
    if (has_parts && best.share > search->tolerance && !bl_is_cause(f, ref) &&
        is_continuous(bl_at(f->g, ref)) && decide_operands(search, ref))
        try_rule(search, ref, BL_RULE_NONE, "its operands' means serve", &best);
    if (best.share > search->tolerance || is_noisy)
        try_rule(search, ref, BL_RULE_CENTRE,
                 is_noisy ? "it is continuous noise" : "it has little detail to lose", &best);
    return best;
}

/* Whether the value, and all that it takes means from, is solved. */
static bool decide(bl_search *search, bl_ref ref) {
    const bl_facts *f = &search->s->facts;
    bl_type type = bl_at(f->g, ref)->type;
    if (!bl_is(f, ref, BL_ROUGH) || bl_mode_at(search->s, ref) > BL_MODE_OFF)
        return search->is_solved[ref] = true;
    if (type == BL_INT || type == BL_HANDLE) return false;
    if (!search->verdicts[ref] && !is_noise(search, ref) && passes_means(search, ref)) {
        search->verdicts[ref] = BL_PASSES;
        search->is_solved[ref] = decide_operands(search, ref);
    } else if (!search->verdicts[ref]) {
        candidate best = best_rule(search, ref);
        best.choice.share = fminf(best.share, 1);
        search->plan.choices[ref] = best.choice;
        search->is_solved[ref] = best.share <= search->tolerance;
        if (search->is_solved[ref]) search->worst_solved = fmaxf(search->worst_solved, best.share);
        search->verdicts[ref] = search->is_solved[ref] ? BL_SOLVED : BL_DOUBTFUL;
    }
    return search->is_solved[ref];
}

bool bl_plan_lone_edges(const bl_subject *s, bl_plan *plan) {
    const bl_facts *f = &s->facts;
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        if (!bl_is(f, ref, BL_ROUGH)) continue;
        if (n->loops || s->settings->clamped_output) return false;
        if (bl_kind_of(f, ref) == BL_KIND_EDGE && is_sure(f, ref))
            plan->choices[ref] =
                (bl_choice){.rule = BL_RULE_IDIOM, .why = "its closed form is exact"};
        else if (bl_is_cause(f, ref) || (!is_continuous(n) && n->op != BL_NOT))
            return false;
    }
    return true;
}

bl_search bl_search_closed_forms(const bl_subject *s, const bl_rules *rules, float tolerance) {
    bl_arena *arena = s->g->arena;
    bl_search search = {.s = s,
                        .rules = rules,
                        .plan = bl_plan_create(s),
                        .probe = bl_probe_create(s),
                        .verdicts = BL_NEW(arena, uint8_t, s->facts.count),
                        .is_solved = BL_NEW(arena, bool, s->facts.count),
                        .is_searched = BL_NEW(arena, bool, s->facts.count),
                        .tolerance = tolerance,
                        .trials_left = MAX_TRIALS};
    for (uint32_t i = 0; i < s->roots.count; i++) decide(&search, s->roots.at[i]);
    return search;
}
