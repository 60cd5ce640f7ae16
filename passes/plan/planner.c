/* The planner weighs three plans by the error that they should leave and what they cost on a GPU:
 * closed forms alone; closed forms with samples where those were in doubt; and samples alone. */
#include "plan/planner.h"

#include "analysis/causes.h"
#include "analysis/far_field.h"
#include "ir/arithmetic.h"
#include "ir/build.h"
#include "ir/cost.h"
#include "plan/search.h"
#include "sampling/quad.h"

#include <math.h>

enum { MAX_PROBED_NODES = 1000, MAX_PROBED_NODES_OF_NOISE = 3000, MAX_SAMPLED_VALUES = 4 };

#define JAGGED 0.7f    /* the share of error in the near field at which edges still look hard */
#define DEAR_TEST 1.4f /* what testing for causes may multiply the cost by, among tiles */

typedef struct aims {
    float tolerance;  /* the share of error that a value's closed form may leave */
    float overall;    /* the share that closed forms alone may leave in a colour */
    float budget;     /* the cost to aim for, as a multiple of the plain shader's */
    unsigned samples; /* the most that every pixel takes */
    unsigned adaptive_samples;
} aims;

static const aims AIMS[] = {[BL_QUALITY_FAST] = {0.7f, 0.75f, 2.6f, 2, 4},
                            [BL_QUALITY_BALANCED] = {0.45f, 0.56f, 4.3f, 4, 8},
                            [BL_QUALITY_BEST] = {0.1f, 0.1f, 40, 32, 32}};

typedef struct planner {
    const bl_subject *s;
    const bl_facts *f;
    const bl_rules *rules;
    aims aims;
    bl_search *search; /* NULL for a shader too large to probe */
} planner;

static float cost_of(const planner *p, const bl_plan *plan) {
    return bl_relative_cost(p->s, p->rules->rewrite(p->s, plan, NULL));
}

static bool is_ours(const planner *p, bl_ref ref) {
    return bl_is(p->f, ref, BL_ROUGH) && bl_mode_at(p->s, ref) <= BL_MODE_OFF;
}

typedef struct descent {
    const planner *p;
    bool (*goes_through)(const planner *p, bl_ref ref);
} descent;

static bool ends_descent(const void *context, bl_ref ref) {
    const descent *d = context;
    bl_type type = bl_at(d->p->f->g, ref)->type;
    return is_ours(d->p, ref) && !d->goes_through(d->p, ref) && type != BL_INT && type != BL_HANDLE;
}

/* The rough values at which a descent from the colours has to stop. */
static bl_refs descend(const planner *p, bool (*goes_through)(const planner *p, bl_ref ref)) {
    return bl_frontier(p->f, p->s->roots, ends_descent, &(descent){p, goes_through}, NULL);
}

static bool only_scales(const planner *p, bl_ref ref) {
    return bl_rough_operands(p->f, ref) == 1 && bl_is_linear(p->f, ref);
}

static bool is_linear(const planner *p, bl_ref ref) {
    return bl_is_linear(p->f, ref);
}

static bool takes_means(const planner *p, bl_ref ref) {
    return p->search->verdicts[ref] != BL_DOUBTFUL;
}

static bool ends_at_rule(const planner *p, bl_ref ref) {
    return p->search->verdicts[ref] == BL_PASSES ||
           (takes_means(p, ref) && !p->search->plan.choices[ref].rule);
}

static bl_refs doubtful_values(const planner *p) {
    bl_refs ends = descend(p, ends_at_rule), doubtful = {0};
    for (uint32_t i = 0; i < ends.count; i++)
        if (!takes_means(p, ends.at[i])) BL_PUSH(p->f->g->arena, doubtful, ends.at[i]);
    return doubtful;
}

static bool is_smooth_input(const void *facts, bl_ref ref) {
    return !bl_is(facts, ref, BL_ROUGH);
}

/* Testing for causes pays where they are likely to be few and far between. */
static bool is_sparse(const planner *p, bl_refs values, bool *is_tiled) {
    bl_refs cone = bl_cone(p->f->g, values.at, values.count, is_smooth_input, p->f);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_kind kind = bl_kind_of(p->f, cone.at[i]);
        if (kind && bl_at(p->f->g, cone.at[i])->loops) return false;
        bool repeats = bl_repeats(p->f, cone.at[i]);
        if (kind == BL_KIND_CHAOS || (repeats && !bl_is(p->f, cone.at[i], BL_SCREEN))) return false;
        *is_tiled |= repeats;
    }
    return true;
}

/* Where the author has filtered every jump, samples would only find what was left on purpose. A
 * jump in a loop is another matter: a ray marcher's outline stays hard around a filtered floor. */
static bool is_filtered_by_hand(const planner *p, bl_refs values) {
    bl_refs cone = bl_cone(p->f->g, values.at, values.count, is_smooth_input, p->f);
    bool shares_a_source = false;
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_ref ref = cone.at[i];
        bl_kind kind = bl_kind_of(p->f, ref);
        if (!bl_is_cause(p->f, ref)) continue;
        bool is_covered = bl_is(p->f, ref, BL_FEEDS_FILTER) && !bl_at(p->f->g, ref)->loops;
        if (!is_covered && kind != BL_KIND_RAMP && kind != BL_KIND_WAVE) return false;
        shares_a_source |= is_covered;
    }
    return shares_a_source;
}

static void set_samples(bl_plan *plan, bl_refs values, bl_choice choice) {
    for (uint32_t i = 0; i < values.count; i++) plan->choices[values.at[i]] = choice;
}

typedef struct proposal {
    bl_plan plan;
    bl_refs sampled;
    float cost;
} proposal;

static proposal with_samples(const planner *p, const bl_plan *base, bl_refs values) {
    proposal made = {bl_plan_copy(p->s, base), values, 0};

    set_samples(&made.plan, values, (bl_choice){.rule = BL_RULE_SAMPLE, .samples = 4});
    made.cost = cost_of(p, &made.plan);
    return made;
}

static float cost_limit(const planner *p) {
    return p->s->settings->max_cost > 0 ? p->s->settings->max_cost : INFINITY;
}

/* The most samples that the aims allow. The proposal's cost is that of four. */
static unsigned samples_aimed_for(const planner *p, const proposal *made, bool is_rare) {
    if (p->s->settings->samples) return p->s->settings->samples;
    if (is_rare) return p->aims.adaptive_samples;
    return made->cost > p->aims.budget && p->aims.samples == 4 ? 3 : p->aims.samples;
}

static unsigned fewer_samples(unsigned count) {
    const bl_quad_pattern *pattern = bl_quad_pattern_for(count - 1);
    return pattern ? pattern->count : 0;
}

/* As many samples as the aims and the user's limit allow. False if not even two fit. */
static bool settle_samples(const planner *p, proposal *made, const char *why) {
    bl_choice choice = {.rule = BL_RULE_SAMPLE, .why = why};
    bool is_tiled = false;
    choice.adaptive = p->s->settings->fine_derivatives && isinf(cost_limit(p)) &&
                      is_sparse(p, made->sampled, &is_tiled);
    if (choice.adaptive && is_tiled) {
        set_samples(&made->plan, made->sampled,
                    (bl_choice){.rule = BL_RULE_SAMPLE, .samples = 4, .adaptive = true});
        choice.adaptive = cost_of(p, &made->plan) < DEAR_TEST * made->cost;
    }
    choice.samples = samples_aimed_for(p, made, choice.adaptive && !is_tiled);
    for (; choice.samples; choice.samples = fewer_samples(choice.samples)) {
        set_samples(&made->plan, made->sampled, choice);
        for (uint32_t i = 0; p->search && i < made->sampled.count; i++) {
            bl_choice *slot = &made->plan.choices[made->sampled.at[i]];
            bl_fit_sampled_fade(p->search, made->sampled.at[i], slot);
            slot->fade_rate *= 4 / fmaxf((float)choice.samples, 4);
        }
        if (isinf(cost_limit(p)) || cost_of(p, &made->plan) <= cost_limit(p)) return true;
    }
    return false;
}

static proposal samples_alone(const planner *p) {
    bl_plan none = bl_plan_create(p->s);
    bl_refs narrow = descend(p, only_scales), parts = descend(p, is_linear);
    return with_samples(p, &none,
                        parts.count <= narrow.count || parts.count <= MAX_SAMPLED_VALUES ? parts
                                                                                         : narrow);
}

/* The largest share of error that the closed forms leave in any colour. */
static float closed_share(const planner *p) {
    float share = 0;
    for (uint32_t i = 0; i < p->s->roots.count; i++) {
        bl_ref root = p->s->roots.at[i];
        if (!bl_is(p->f, root, BL_ROUGH)) continue;
        bl_score score = bl_search_score(p->search, root);
        float found = score.is_safe && score.has_evidence ? score.share : INFINITY;
        share = fmaxf(share,
                      p->search->is_solved[root] ? fminf(found, p->search->worst_solved) : found);
    }
    return share;
}

/* The probe may have seen little of a value that is plain to see in the user's scene. */
static bool leaves_a_value_aliased(const planner *p, bl_refs doubtful) {
    for (uint32_t i = 0; i < doubtful.count; i++)
        if (p->search->plan.choices[doubtful.at[i]].share > 0.9f &&
            !bl_is_facing_test(p->f->g, doubtful.at[i]))
            return true;
    return false;
}

/* A fade can score well on its far field alone. The jumps that it leaves hard nearby are no matter
 * only if filtered edges cover them, as the joints between stones do. */
static bool leaves_jagged_edges(const planner *p) {
    bl_refs ends = descend(p, ends_at_rule);
    bool has_hard_jump = false;
    for (uint32_t i = 0; i < ends.count; i++)
        has_hard_jump |= p->search->plan.choices[ends.at[i]].rule == BL_RULE_CENTRE &&
                         p->search->plan.choices[ends.at[i]].fade_rate > 0 &&
                         !bl_far_field_of(p->f, ends.at[i])->is_continuous;
    for (uint32_t i = 0; has_hard_jump && i < p->s->roots.count; i++)
        if (bl_is(p->f, p->s->roots.at[i], BL_ROUGH) &&
            bl_search_score(p->search, p->s->roots.at[i]).near_share > JAGGED)
            return true;
    return false;
}

/* The error that a supersampling loop leaves at this cost, as a share of the plain shader's. */
static float rival_share(float cost) {
    return bl_exp2f(-0.6f * bl_log2f(fmaxf(cost, 1)));
}

static bl_plan choose(const planner *p) {
    proposal best = samples_alone(p);
    const char *why = "no closed form did as well";
    bool closed_fits = false, closed_pays = false;
    if (p->search) {
        bl_refs doubtful = doubtful_values(p);
        float share = closed_share(p), cost = cost_of(p, &p->search->plan);
        closed_fits = cost <= cost_limit(p) && share < 1;
        closed_pays = closed_fits && share < rival_share(cost);
        bool wins = !leaves_a_value_aliased(p, doubtful) && share <= p->aims.overall &&
                    share < 0.72f * rival_share(cost) &&
                    cost <= 1.25f * fmaxf(p->aims.budget, best.cost);
        bool is_jagged = leaves_jagged_edges(p);
        if (closed_fits && wins && !is_jagged) return p->search->plan;
        proposal mixed =
            doubtful.count && !is_jagged ? with_samples(p, &p->search->plan, doubtful) : best;
        if (mixed.cost < 0.9f * best.cost) best = mixed;
    } else {
        why = "the shader is too large to check closed forms on";
    }
    if (is_filtered_by_hand(p, best.sampled))
        return closed_pays ? p->search->plan : bl_plan_create(p->s);
    if (settle_samples(p, &best, why)) return best.plan;
    return closed_fits ? p->search->plan : bl_plan_create(p->s);
}

static bool has_only_terminators(const planner *p) {
    for (uint32_t i = 0; i < p->f->order.count; i++) {
        bl_ref ref = p->f->order.at[i];
        if (!bl_is_cause(p->f, ref) || !is_ours(p, ref)) continue;
        if (p->s->settings->quality == BL_QUALITY_BEST || !bl_is_terminator(p->f, ref))
            return false;
    }
    return true;
}

/* A few octaves of gradient noise make a large shader, and one where closed forms save most. */
static bool is_too_large_to_probe(const bl_subject *s) {
    uint32_t limit = MAX_PROBED_NODES;
    for (uint32_t i = 0; i < s->roots.count; i++)
        if (bl_is(&s->facts, s->roots.at[i], BL_HASHED) &&
            !bl_is(&s->facts, s->roots.at[i], BL_LOOPED))
            limit = MAX_PROBED_NODES_OF_NOISE;
    return s->facts.order.count > limit;
}

static bl_plan plan_automatically(const bl_subject *s, const bl_rules *rules) {
    planner p = {s, &s->facts, rules, AIMS[s->settings->quality], NULL};
    bool is_large = is_too_large_to_probe(s);
    bl_plan edges = bl_plan_create(s);
    if (has_only_terminators(&p)) return edges;
    if (is_large && s->settings->quality != BL_QUALITY_BEST && bl_plan_lone_edges(s, &edges) &&
        cost_of(&p, &edges) <= cost_limit(&p))
        return edges;
    if (is_large) return choose(&p);
    bl_search search = bl_search_closed_forms(s, rules, p.aims.tolerance);
    p.search = &search;
    return choose(&p);
}

bl_plan bl_make_plan(const bl_subject *s, const bl_rules *rules) {
    bl_plan plan = plan_automatically(s, rules);
    bl_plan_modes(s, &plan);
    return plan;
}
