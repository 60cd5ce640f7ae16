#include "plan/price.h"

#include "ir/cost.h"
#include "plan/constants.h"

#include <math.h>

enum { SAMPLED_QUADS = 63 };

/* Which quads work a node out, as bits. Under a rule's own branch, only the last bit stays. */
typedef uint64_t quads;
#define ONLY_IF_ASKED ((quads)1 << SAMPLED_QUADS)

/* What is known of one node of the code that is being priced. */
typedef struct use {
    quads needs;
    float busy;    /* under a rule's branch: the share of the waves that take it */
    bool is_alive; /* a later node reads it */
} use;

typedef struct uses {
    bl_map places; /* node -> its place in `at` */
    use *at;
} uses;

typedef struct bill {
    /* In multiply-adds. `likely` weighs what is under a branch by the waves that take it. */
    float always, branched, likely;
    float unbranched; /* `always`, if each side of every choice ran */
    float crowding;   /* a factor on all of them */
} bill;

static use *use_of(const uses *all, bl_ref ref) {
    return &all->at[bl_map_get(&all->places, ref)];
}

static uint32_t count_quads(const bl_probe *p) {
    return p->random_pixels / 4 < SAMPLED_QUADS ? p->random_pixels / 4 : SAMPLED_QUADS;
}

static float share_of(const bl_probe *p, quads set) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < count_quads(p); i++) count += (uint32_t)(set >> i & 1);
    return (float)count / (float)count_quads(p);
}

static quads where(const bl_probe *p, bl_ref condition, bool holds) {
    const bl_scalar *lanes = bl_lanes(&p->centre, condition);
    quads set = ONLY_IF_ASKED;
    for (uint32_t k = 0; k < 4 * count_quads(p); k++) set |= (quads)(lanes[k].u == holds) << k / 4;
    return set;
}

/* The probe cuts a long loop short. */
static float turns_run(const void *probe, bl_ref loop) {
    const bl_probe *p = probe;
    const bl_scalar *lanes = bl_lanes(&p->centre, loop);
    uint32_t limit = bl_turn_limit(p->scene->max_turns, bl_loop_of(p->g, loop).depth);
    float total = 0, counted = bl_counted_turns(p->g, loop);
    for (uint32_t k = 0; k < p->random_pixels; k += 4) {
        uint32_t most = 0;
        for (uint32_t i = k; i < k + 4; i++) most = lanes[i].u > most ? lanes[i].u : most;
        total += most < limit ? (float)most : fmaxf((float)most, counted);
    }
    return 4 * total / (float)p->random_pixels;
}

static float busy_waves(const bl_probe *p, bl_ref branch) {
    const bl_scalar *lanes = bl_lanes(&p->centre, branch);
    float busy[BL_LEVELS] = {0}, seen[BL_LEVELS] = {0}, sum = 0;
    for (uint32_t k = 0; k < p->random_pixels; k += 4) {
        uint32_t level = p->views[k / 4].level;
        busy[level] += (float)(lanes[k].u | lanes[k + 1].u | lanes[k + 2].u | lanes[k + 3].u);
        seen[level]++;
    }
    /* The smaller half of a picture's sizes are thumbnails. */
    uint32_t levels = p->scene->has_distance ? BL_LEVELS : BL_LEVELS / 2;
    for (uint32_t level = 0; level < levels; level++) {
        float calm = 1 - (busy[level] + BL_PRIOR_QUADS / 6) / (seen[level] + BL_PRIOR_QUADS);
        sum += 1 - bl_exp2f(BL_WAVES_PER_QUAD * bl_log2f(calm));
    }
    return sum / (float)levels;
}

/* A derivative needs the whole quad, and arithmetic on a step was never a branch. */
static void pass_down(const bl_probe *p, bl_ref ref, const uses *all) {
    const bl_node *n = bl_at(p->g, ref);
    const use *own = use_of(all, ref);
    bool branches = n->op == BL_SELECT && bl_at(p->g, n->args[0])->op == BL_BRANCH;
    bool chooses = n->op == BL_SELECT && !n->loops && !bl_map_get(&p->g->unbranched, ref);
    for (uint32_t i = 0; i < n->count; i++) {
        use *operand = use_of(all, n->args[i]);
        quads need = n->uses_quad && !n->loops ? ~(quads)0 : own->needs;
        if (chooses && i) need &= branches && i == 1 ? ONLY_IF_ASKED : where(p, n->args[0], i == 1);
        operand->needs |= need;
        if (branches && i == 1)
            operand->busy = fmaxf(operand->busy, busy_waves(p, n->args[0]));
        else if (share_of(p, own->needs) == 0)
            operand->busy = fmaxf(operand->busy, own->busy);
    }
}

/* Going backwards, a node's value ends and its operands' begin. Returns the change in how many are
 * alive. Uniform ones need no register of each lane's own. */
static int pass_lives(const bl_graph *g, bl_ref ref, const uses *all) {
    const bl_node *n = bl_at(g, ref);
    int change = use_of(all, ref)->is_alive ? -1 : 0;
    for (uint32_t i = 0; i < n->count; i++) {
        use *operand = use_of(all, n->args[i]);
        if (operand->is_alive || !bl_at(g, n->args[i])->diverges) continue;
        operand->is_alive = true, change++;
    }
    return change;
}

static bill bill_for(bl_probe *p, bl_refs roots) {
    bl_graph *g = p->g;
    for (uint32_t i = 0; i < roots.count; i++) bl_probe_values(p, roots.at[i]);
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    uses all = {.at = BL_NEW(g->arena, use, cone.count + 1)};
    for (uint32_t i = 0; i < cone.count; i++) bl_map_set(g->arena, &all.places, cone.at[i], i + 1);
    for (uint32_t i = 0; i < roots.count; i++) use_of(&all, roots.at[i])->needs = ~(quads)0;
    bill total = {.always = BL_WAVE_OVERHEAD, .unbranched = BL_WAVE_OVERHEAD};
    int alive = 0, most_alive = 0;
    for (uint32_t i = cone.count; i-- > 0;) {
        bl_ref ref = cone.at[i];
        if (!bl_lanes(&p->centre, ref)) continue; /* a part of a uniform's load */
        pass_down(p, ref, &all);
        alive += pass_lives(g, ref, &all);
        most_alive = alive > most_alive ? alive : most_alive;
        if (bl_at(g, ref)->loops) continue;
        const use *own = use_of(&all, ref);
        float cost = bl_whole_cost(g, ref, turns_run, p), share = share_of(p, own->needs);
        total.always += cost * share, total.unbranched += cost;
        if (own->busy > 0 && share == 0) total.branched += cost, total.likely += cost * own->busy;
    }
    total.crowding = 1 + fmaxf((float)most_alive - BL_FREE_REGISTERS, 0) / BL_ALL_REGISTERS;
    return total;
}

/* Within a sample, the shader's own branches are likely to save what they save at the centre. */
bl_price bl_price_of(bl_probe *p, bl_refs plain, bl_refs means) {
    bill before = bill_for(p, plain), ours = bill_for(p, means);
    float crowding = fmaxf(ours.crowding / before.crowding, 1), least = ours.always / before.always;
    return (bl_price){.least = crowding * least,
                      .typical = crowding * (least + ours.likely / before.unbranched),
                      .most = crowding * (least + ours.branched / before.always),
                      .plain = before.always};
}

float bl_felt_cost(bl_price price) {
    return (price.typical * price.plain + BL_OTHER_WORK) / (price.plain + BL_OTHER_WORK);
}

float bl_busy_share(bl_price price) {
    return price.most > price.least ? (price.typical - price.least) / (price.most - price.least)
                                    : 0;
}

/* Samples that are under no branch are part of the least. */
bl_price bl_price_with_fewer(bl_price price, float part) {
    float fixed = price.most > price.least ? price.least : 1;
    price.typical = fixed + part * (price.typical - fixed);
    price.most = fixed + part * (price.most - fixed);
    return price;
}
