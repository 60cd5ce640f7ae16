/* A backward pass finds whose moments are read, and a forward pass works them out. Sampled values
 * that do not depend on one another share their samples, so the forward pass goes in stages: a
 * value's stage is the number of sampled regions that must finish before it. */
#include "rules/rewrite.h"

#include "analysis/switches.h"
#include "rules/footprint/fade.h"
#include "rules/footprint/gradient.h"
#include "rules/idioms.h"
#include "rules/moments/moments.h"
#include "rules/samples/sample.h"

bl_moments bl_moments_of(bl_rewriter *r, bl_ref ref) {
    bool known = ref < r->f->count && r->moments[ref].mean;
    return known ? r->moments[ref] : (bl_moments){ref, bl_float(r->g, 0)};
}

bl_ref bl_coverage_of(bl_rewriter *r, bl_ref ref) {
    return bl_as_number(r->g, bl_moments_of(r, ref).mean);
}

/* The plan's rule, where it can apply. */
static bl_rule rule_of(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    bl_rule rule = r->plan->choices[ref].rule;
    if (!bl_is(r->f, ref, BL_VARIES)) return BL_RULE_CENTRE;
    if (n->op == BL_INPUT || n->op == BL_COORD || ref == r->s->time) return BL_RULE_CENTRE;
    if (n->loops || n->op == BL_LOOP) return BL_RULE_NONE;
    if (n->type == BL_INT || n->type == BL_HANDLE) return BL_RULE_CENTRE;
    if (rule >= BL_RULE_SAMPLE && !bl_is(r->f, ref, BL_ROUGH)) return BL_RULE_CENTRE;
    return rule;
}

static bool reads_operands(bl_rule rule) {
    return rule == BL_RULE_NONE || bl_rule_has_moments(rule);
}

/* The values whose moments this one's rule reads. */
static bl_refs inputs_of(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (rule_of(r, ref) == BL_RULE_SAMPLE) return bl_drawn_inputs(r, ref);
    if (rule_of(r, ref) == BL_RULE_SIDES) return bl_switching_of(r->f, ref).inputs;
    return (bl_refs){(bl_ref *)n->args, reads_operands(rule_of(r, ref)) ? n->count : 0, 0};
}

static void mark_demand(bl_rewriter *r, bl_refs *inputs) {
    for (uint32_t i = 0; i < r->s->roots.count; i++) r->demand[r->s->roots.at[i]] = BL_MEAN_READ;
    for (uint32_t i = r->f->order.count; i-- > 0;) {
        bl_ref ref = r->f->order.at[i];
        if (!r->demand[ref]) continue;
        uint8_t demand = rule_of(r, ref) == BL_RULE_NONE    ? r->demand[ref]
                         : rule_of(r, ref) == BL_RULE_SIDES ? BL_MEAN_READ
                                                            : BL_MEAN_READ | BL_VARIANCE_READ;
        inputs[i] = inputs_of(r, ref);
        for (uint32_t k = 0; k < inputs[i].count; k++) r->demand[inputs[i].at[k]] |= demand;
    }
}

/* New nodes are put down to the line that they are made for, for the report. */
static void work_for(bl_rewriter *r, bl_ref ref) {
    r->g->place = bl_at(r->g, ref)->place;
    r->g->place.scope = 0;
}

static void finish(bl_rewriter *r, bl_ref ref, bl_moments moments) {
    const bl_node *n = bl_at(r->g, ref);
    r->moments[ref] = moments;
    if (r->plan->choices[ref].fade_rate > 0 && !n->loops &&
        (n->type == BL_FLOAT || n->type == BL_BOOL))
        r->moments[ref].mean = bl_fade(r, ref, bl_coverage_of(r, ref));
}

static bl_moments apply(bl_rewriter *r, bl_ref ref) {
    work_for(r, ref);
    bl_rule rule = rule_of(r, ref);
    bl_moments moments = {ref, bl_float(r->g, 0)};
    if (rule == BL_RULE_NONE) return bl_rule_none(r, ref);
    if (bl_rule_has_moments(rule)) return bl_rule_moments(r, ref);
    if (rule != BL_RULE_CENTRE) moments.mean = bl_rule_idiom(r, ref, rule);
    if (!(r->demand[ref] & BL_VARIANCE_READ) || !bl_is(r->f, ref, BL_VARIES)) return moments;
    if (bl_at(r->g, ref)->type == BL_FLOAT)
        moments.variance = bl_variance_of(r, ref);
    else if (bl_at(r->g, moments.mean)->type == BL_FLOAT)
        moments.variance = bl_mul(r->g, moments.mean, bl_complement(r->g, moments.mean));
    return moments;
}

/* Takes from `waiting` the values that are sampled as its first is, and samples them together. */
static void sample_together(bl_rewriter *r, bl_refs *waiting) {
    bl_choice first = r->plan->choices[waiting->at[0]];
    work_for(r, waiting->at[0]);
    bl_refs roots = {0};
    uint32_t left = 0;
    for (uint32_t i = 0; i < waiting->count; i++) {
        const bl_choice *choice = &r->plan->choices[waiting->at[i]];
        if (choice->samples == first.samples && choice->adaptive == first.adaptive)
            BL_PUSH(r->g->arena, roots, waiting->at[i]);
        else
            waiting->at[left++] = waiting->at[i];
    }
    waiting->count = left;
    bl_moments *moments = BL_NEW(r->g->arena, bl_moments, roots.count);
    bl_rule_sample(r, roots, &first, moments);
    for (uint32_t i = 0; i < roots.count; i++) finish(r, roots.at[i], moments[i]);
}

static void run_stage(bl_rewriter *r, bl_refs stage) {
    bl_refs sampled = {0};
    for (uint32_t i = 0; i < stage.count; i++)
        if (rule_of(r, stage.at[i]) == BL_RULE_SAMPLE) BL_PUSH(r->g->arena, sampled, stage.at[i]);
    while (sampled.count) sample_together(r, &sampled);
    for (uint32_t i = 0; i < stage.count; i++)
        if (rule_of(r, stage.at[i]) != BL_RULE_SAMPLE)
            finish(r, stage.at[i], apply(r, stage.at[i]));
}

bl_refs bl_rewrite(const bl_subject *s, const bl_plan *plan, const uint8_t **applied) {
    bl_arena *arena = s->g->arena;
    const bl_facts *f = &s->facts;
    bl_rewriter r = {.s = s, .plan = plan, .g = s->g, .f = f};
    r.moments = BL_NEW(arena, bl_moments, f->count);
    r.demand = BL_NEW(arena, uint8_t, f->count);
    r.linear = BL_NEW(arena, bl_gradient, f->count);
    for (uint32_t i = 0; i < f->count; i++)
        r.has_moment_rules |= bl_rule_has_moments(plan->choices[i].rule);
    bl_refs *inputs = BL_NEW(arena, bl_refs, f->order.count), means = {0};
    mark_demand(&r, inputs);
    uint32_t *stage_of = BL_NEW(arena, uint32_t, f->count);
    BL_LIST(bl_refs) stages = {0};
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        if (!r.demand[ref]) continue;
        for (uint32_t k = 0; k < inputs[i].count; k++)
            if (stage_of[inputs[i].at[k]] > stage_of[ref])
                stage_of[ref] = stage_of[inputs[i].at[k]];
        stage_of[ref] += rule_of(&r, ref) == BL_RULE_SAMPLE;
        while (stages.count <= stage_of[ref]) BL_PUSH(arena, stages, (bl_refs){0});
        BL_PUSH(arena, stages.at[stage_of[ref]], ref);
    }
    for (uint32_t i = 0; i < stages.count; i++) run_stage(&r, stages.at[i]);
    for (uint32_t i = 0; i < s->roots.count; i++)
        BL_PUSH(arena, means, bl_moments_of(&r, s->roots.at[i]).mean);
    if (applied) *applied = r.demand;
    return means;
}
