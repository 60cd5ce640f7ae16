/* A backward pass finds whose moments are read, and a forward pass works them out. Sampled values
 * that do not depend on one another share their samples, so the forward pass goes in stages: a
 * value's stage is the number of sampled regions that must finish before it. */
#include "rules/rewrite.h"

#include "rules/footprint/blend.h"
#include "rules/footprint/fade.h"
#include "rules/footprint/gradient.h"

static bl_moments as_it_is(bl_rewriter *r, bl_ref ref) {
    (void)r;
    return bl_mean(ref);
}

static const bl_rule UNTOUCHED = {.emit = as_it_is};
static const bl_rule ON_MEANS = {.reads = bl_operands, .emit = bl_on_means};

/* The plan's rule, where it can apply. */
static const bl_rule *rule_of(const bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    if (!bl_is(r->f, ref, BL_VARIES) || n->op == BL_INPUT || n->op == BL_COORD || ref == r->s->time)
        return &UNTOUCHED;
    if (n->loops || n->op == BL_LOOP) return &ON_MEANS;
    if (n->type == BL_INT || n->type == BL_HANDLE) return &UNTOUCHED;
    const bl_rule *rule = bl_choice_at(r, ref)->rule;
    if (!rule || rule->family == BL_SUBSTITUTE || rule->emit == bl_on_means) return &ON_MEANS;
    return rule->family == BL_BY_REQUEST || bl_is(r->f, ref, BL_ROUGH) ? rule : &UNTOUCHED;
}

typedef struct task {
    bl_ref ref;
    bl_refs inputs; /* the values whose moments its rule reads */
    uint32_t visited;
} task;
typedef BL_LIST(task) tasks;

/* Inputs first. */
static tasks find_tasks(bl_rewriter *r, bl_refs roots) {
    bl_arena *arena = r->g->arena;
    tasks order = {0}, stack = {0};
    BL_PUSH(arena, stack, (task){0, roots, 0});
    while (stack.count > 1 || stack.at->visited < roots.count) {
        task *top = &stack.at[stack.count - 1];
        if (top->visited == top->inputs.count) {
            BL_PUSH(arena, order, stack.at[stack.count - 1]);
            stack.count--;
            continue;
        }
        bl_ref ref = top->inputs.at[top->visited++];
        if (bl_map_get(&r->demand, ref)) continue;
        bl_map_set(arena, &r->demand, ref, BL_MEAN_READ);
        const bl_rule *rule = rule_of(r, ref);
        bl_refs inputs = rule->reads ? rule->reads(r, ref) : (bl_refs){0};
        BL_PUSH(arena, stack, (task){ref, inputs, 0});
    }
    return order;
}

static void mark_variances(bl_rewriter *r, tasks order) {
    for (uint32_t i = order.count; i-- > 0;) {
        const task *t = &order.at[i];
        const bl_rule *rule = rule_of(r, t->ref);
        bool passes_on = rule->emit == bl_on_means && bl_is_variance_read(r, t->ref);
        for (uint32_t k = 0; (rule->has_moments || passes_on) && k < t->inputs.count; k++)
            bl_map_set(r->g->arena, &r->demand, t->inputs.at[k], BL_MEAN_READ | BL_VARIANCE_READ);
    }
}

/* New nodes are put down to the line that they are made for, for the report. */
static void work_for(bl_rewriter *r, bl_ref ref) {
    r->g->place = bl_at(r->g, ref)->place;
    r->g->place.scope = 0;
}

static bl_ref implied_variance(bl_rewriter *r, bl_ref ref, bl_ref mean) {
    if (!bl_is_variance_read(r, ref) || !bl_is(r->f, ref, BL_VARIES)) return 0;
    if (bl_at(r->g, ref)->type == BL_FLOAT) return bl_variance_of(r, ref);
    return bl_at(r->g, mean)->type == BL_FLOAT ? bl_mul(r->g, mean, bl_complement(r->g, mean)) : 0;
}

/* `mean`, but for the rare pixels where what was required of it fails. */
static bl_ref where_it_holds(bl_rewriter *r, bl_ref mean, bl_ref otherwise) {
    bl_graph *g = r->g;
    bl_ref fails = bl_not(g, r->holds);
    r->holds = bl_bool(g, true);
    if (bl_at(g, fails)->op == BL_CONST || mean == otherwise)
        return bl_equals(g, fails, 1) ? otherwise : mean;
    return bl_select(g, bl_rarely(g, fails), bl_as_number(g, otherwise), bl_as_number(g, mean));
}

static const char *role_of_mean(const bl_rewriter *r, bl_ref ref) {
    return bl_is(r->f, ref, BL_SWITCH) ? "coverage" : BL_ROLE_MEAN;
}

static void apply(bl_rewriter *r, bl_ref ref) {
    const bl_node *n = bl_at(r->g, ref);
    const bl_rule *rule = rule_of(r, ref);
    work_for(r, ref);
    r->holds = bl_bool(r->g, true);
    bl_moments moments = rule->emit(r, ref);
    if (!moments.mean) moments.mean = ref;
    bl_named(r->g, role_of_mean(r, ref), moments.mean);
    if (rule->family == BL_CLOSED_FORM) moments.mean = where_it_holds(r, moments.mean, ref);
    bool can_fade = ref < r->f->count && !n->loops && (n->type == BL_FLOAT || n->type == BL_BOOL);
    if (!moments.variance) moments.variance = implied_variance(r, ref, moments.mean);
    if (can_fade && bl_choice_at(r, ref)->fade_rate > 0) {
        r->holds = bl_bool(r->g, true);
        bl_ref near = bl_as_number(r->g, moments.mean), faded = bl_fade(r, ref, near);
        moments.mean = where_it_holds(r, faded, near);
    }
    bl_named(r->g, role_of_mean(r, ref), moments.mean);
    bl_set_moments(r, ref, moments);
}

static bool is_sampled(const bl_rewriter *r, bl_ref ref) {
    return rule_of(r, ref)->family == BL_SAMPLES;
}

static void run_stage(bl_rewriter *r, bl_refs stage) {
    r->stage = (bl_refs){0};
    for (uint32_t i = 0; i < stage.count; i++)
        if (is_sampled(r, stage.at[i])) BL_PUSH(r->g->arena, r->stage, stage.at[i]);
    for (uint32_t i = 0; i < r->stage.count; i++) apply(r, r->stage.at[i]);
    for (uint32_t i = 0; i < stage.count; i++)
        if (!is_sampled(r, stage.at[i])) apply(r, stage.at[i]);
}

bl_refs bl_rewrite(bl_rewriter *r, bl_refs roots) {
    bl_arena *arena = r->g->arena;
    tasks order = find_tasks(r, roots);
    mark_variances(r, order);
    bl_map stage_of = {0};
    BL_LIST(bl_refs) stages = {0};
    for (uint32_t i = 0; i < order.count; i++) {
        const task *t = &order.at[i];
        uint32_t stage = 0;
        for (uint32_t k = 0; k < t->inputs.count; k++)
            if (bl_map_get(&stage_of, t->inputs.at[k]) > stage)
                stage = bl_map_get(&stage_of, t->inputs.at[k]);
        stage += is_sampled(r, t->ref);
        if (stage) bl_map_set(arena, &stage_of, t->ref, stage);
        while (stages.count <= stage) BL_PUSH(arena, stages, (bl_refs){0});
        BL_PUSH(arena, stages.at[stage], t->ref);
    }
    for (uint32_t i = 0; i < stages.count; i++) run_stage(r, stages.at[i]);
    bl_refs means = {0};
    for (uint32_t i = 0; i < roots.count; i++)
        BL_PUSH(arena, means, bl_mapped(&r->means, roots.at[i]));
    return means;
}

static bl_ref copy_under(bl_graph *g, bl_ref ref, bl_map *map) {
    bl_copy_cone(g, bl_cone(g, &ref, 1, bl_stop_at_keys, map), map);
    return bl_mapped(map, ref);
}

/* Operands come first, so a substitute reads those made before it. It may read its own original. */
bl_refs bl_substitute(bl_rewriter *r, bl_refs values) {
    bl_graph *g = r->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < r->f->order.count; i++) {
        bl_ref ref = r->f->order.at[i];
        if (!bl_is_of_family(bl_choice_at(r, ref), BL_SUBSTITUTE)) continue;
        work_for(r, ref);
        bl_ref substitute = bl_choice_at(r, ref)->rule->emit(r, ref).mean;
        if (!substitute || substitute == ref) continue;
        bl_named(g, BL_ROLE_MEAN, substitute);
        bl_map_set(g->arena, &map, ref, copy_under(g, substitute, &map));
        bl_map_set(g->arena, &r->demand, ref, BL_MEAN_READ);
    }
    if (!map.count) return values;
    bl_refs copies = {0};
    for (uint32_t i = 0; i < values.count; i++) {
        bl_ref copy = copy_under(g, values.at[i], &map);
        BL_PUSH(g->arena, copies, copy);
    }
    return copies;
}
