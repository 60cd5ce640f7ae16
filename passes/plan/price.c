#include "plan/price.h"

#include "ir/cost.h"
#include "plan/constants.h"

#include <math.h>

enum { SAMPLED_QUADS = 63, ASKED = SAMPLED_QUADS /* the bit for where all samples are wanted */ };

/* Which quads work a node out, as bits. Under a rule's own branch, only the bit ASKED stays. */
typedef uint64_t quads;

typedef struct bill {
    /* In multiply-adds. `likely` weighs each sample by the share of the waves that take it. */
    float always, samples, likely;
    float unbranched; /* `always`, if each side of every choice ran */
} bill;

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
    quads set = (quads)1 << ASKED;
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
    float busy = BL_PRIOR_QUADS / 6;
    float seen = BL_PRIOR_QUADS;
    for (uint32_t k = 0; k < p->random_pixels; k += 4) {
        bool is_thumbnail = !p->scene->has_distance && p->views[k / 4].level >= BL_LEVELS / 2;
        if (is_thumbnail) continue;
        busy += (float)(lanes[k].u | lanes[k + 1].u | lanes[k + 2].u | lanes[k + 3].u), seen++;
    }
    float calm = 1 - busy / seen;
    return 1 - bl_exp2f(BL_WAVES_PER_QUAD * bl_log2f(calm));
}

/* A derivative needs the whole quad, and arithmetic on a step was never a branch. */
static void pass_down(const bl_probe *p, bl_ref ref, quads *needs) {
    const bl_graph *g = p->g;
    const bl_node *n = bl_at(g, ref);
    bool chooses = n->op == BL_SELECT && !n->loops && !bl_map_get(&g->unbranched, ref);
    for (uint32_t i = 0; i < n->count; i++) {
        quads need = n->uses_quad && !n->loops ? ~(quads)0 : needs[ref];
        if (chooses && i == 1 && bl_at(g, n->args[0])->op == BL_BRANCH)
            need &= (quads)1 << ASKED;
        else if (chooses && i)
            need &= where(p, n->args[0], i == 1);
        needs[n->args[i]] |= need;
    }
}

static bill bill_for(bl_probe *p, bl_refs roots) {
    bl_graph *g = p->g;
    bill total = {BL_WAVE_OVERHEAD, 0, 0, BL_WAVE_OVERHEAD};
    for (uint32_t i = 0; i < roots.count; i++) bl_probe_values(p, roots.at[i]);
    quads *needs = BL_NEW(g->arena, quads, g->nodes.count);
    float *busy = BL_NEW(g->arena, float, g->nodes.count); /* of samples: the share of the waves */
    for (uint32_t i = 0; i < roots.count; i++) needs[roots.at[i]] = ~(quads)0;
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    for (uint32_t i = cone.count; i-- > 0;) {
        bl_ref ref = cone.at[i];
        const bl_node *n = bl_at(g, ref);
        float share = share_of(p, needs[ref]);
        bool branches = n->op == BL_SELECT && bl_at(g, n->args[0])->op == BL_BRANCH;
        if (!bl_lanes(&p->centre, ref)) continue; /* a part of a uniform's load */
        for (uint32_t k = 0; k < n->count; k++)
            busy[n->args[k]] =
                fmaxf(busy[n->args[k]], branches && k == 1 ? busy_waves(p, n->args[0])
                                        : share == 0       ? busy[ref]
                                                           : 0);
        pass_down(p, ref, needs);
        if (n->loops) continue;
        float cost = bl_whole_cost(g, ref, turns_run, p);
        total.always += cost * share, total.unbranched += cost;
        if (busy[ref] > 0 && share == 0) total.samples += cost, total.likely += cost * busy[ref];
    }
    return total;
}

/* Within a sample, the shader's own branches are likely to save what they save at the centre. */
bl_price bl_price_of(bl_probe *p, bl_refs means) {
    bill plain = bill_for(p, p->roots), ours = bill_for(p, means);
    float least = ours.always / plain.always;
    return (bl_price){least, least + ours.likely / plain.unbranched,
                      least + ours.samples / plain.always, plain.always};
}
