#include "scene/scatter.h"

#include "analysis/causes.h"
#include "analysis/drift.h"
#include "ir/build.h"

#include <math.h>

enum {
    LANES = BL_SCATTER_LANES,
    ROUNDS = BL_SCATTER_ROUNDS,
    MAX_PHASES = 12,
    MAX_TERMS = 64,
    SUM_DEPTH = 6
};

#define SPAN 96.0f   /* periods over which points are drawn */
#define NUDGE 0.004f /* periods between the two points of a pair */
#define LATE 40.0f   /* the last round's uniforms are this much larger, as a clock soon is */

static void add_term(bl_scatter *s, bl_ref phase, bl_ref coordinate, float scale) {
    float period = 1;
    bl_is_float(s->f->g, bl_period_of(s->f->g, phase), &period);
    BL_PUSH(s->f->g->arena, s->terms, (bl_scatter_term){phase, coordinate, fabsf(period / scale)});
}

/* A phase's coordinate is its operand, or what that is a constant multiple of. With `depth`, sums
 * are taken apart too: simplex noise reads the point both before and after it is skewed. */
static void find_terms(bl_scatter *s, bl_ref phase, bl_ref ref, float scale, int depth) {
    bl_graph *g = s->f->g;
    bl_affine form = bl_fixed_affine_of(s->f, ref);
    float factor = 1;
    if (!bl_is(s->f, ref, BL_VARIES) || scale == 0) return;
    bl_is_float(g, form.scale, &factor);
    ref = form.base;
    const bl_node *n = bl_at(g, ref);
    uint32_t half = n->count / 2;
    bool is_sum = n->op == BL_ADD || n->op == BL_SUB, is_weighted = n->op == BL_DOT;
    for (uint32_t i = half; is_weighted && i < n->count; i++)
        is_weighted = bl_is_float(g, n->args[i], NULL);
    if (!depth || s->terms.count > MAX_TERMS || (!is_sum && !is_weighted)) {
        add_term(s, phase, ref, scale * factor);
        return;
    }
    for (uint32_t i = 0; i < (is_sum ? 2 : half); i++) {
        float weight = 1;
        if (is_weighted) bl_is_float(g, n->args[half + i], &weight);
        find_terms(s, phase, n->args[i], scale * factor * weight, depth - 1);
    }
}

/* How far a coordinate must move to take its phases through one period, at most and at least. */
typedef struct reach {
    float longest, shortest;
    bl_ref slowest; /* the phase that takes longest */
} reach;

static reach reach_of(const bl_scatter *s, bl_ref coordinate) {
    reach found = {0, INFINITY, 0};
    for (const bl_scatter_term *t = s->terms.at; t < s->terms.at + s->terms.count; t++) {
        if (t->coordinate != coordinate) continue;
        if (t->period > found.longest) found.longest = t->period, found.slowest = t->phase;
        found.shortest = fminf(found.shortest, t->period);
    }
    if (s->is_skewed && found.slowest) found.longest = found.shortest;
    return found;
}

bl_refs bl_scatter_axes(const bl_scatter *s) {
    bl_refs axes = {0};
    for (uint32_t i = 0; !s->is_skewed && i < s->evaluator.leaves.count; i++) {
        bl_ref slowest = reach_of(s, s->evaluator.leaves.at[i]).slowest;
        if (slowest) BL_PUSH(s->f->g->arena, axes, slowest);
    }
    return axes;
}

/* In periods. The points fill a tile evenly, which measures it far better than chance does, and
 * which tile each lies in is random. Pairs lie a nudge apart at most, so that one straddles every
 * jump. The rest fill two periods each way, which is a checkerboard's tile. */
static float place_of(uint32_t axis, uint32_t round, uint32_t lane, float random) {
    static const uint32_t STEPS[] = {0xc13fa9a9u, 0x91e10da6u, 0x6a09e667u, 0xbb67ae85u};
    static const uint32_t STRIDES[] = {1, 99, 45, 119};
    enum { PAIRS = LANES / 2 };
    if (axis >= sizeof STEPS / sizeof *STEPS) return random * SPAN;
    if (round < BL_PAIRED_ROUNDS)
        return floorf(random * SPAN) +
               ((float)(lane / 2 * STRIDES[axis] % PAIRS) + 0.25f + 0.5f * (float)round) / PAIRS;
    uint32_t fraction = STEPS[axis] * (round * LANES + lane) >> 8;
    return 2 * floorf(random * SPAN / 2) + (float)fraction / (1 << 23);
}

/* In periods. */
static float shift_of(const bl_scatter_move *move, uint32_t axis, uint32_t lane) {
    if (!move) return 0;
    float random = bl_random(ROUNDS * MAX_TERMS + (move->is_joint ? 0 : axis), lane);
    float way = axis == move->still ? 0 : axis == move->backwards ? -1.0f : 1.0f;
    return way * (move->least + move->span * random);
}

/* Each round has its own uniforms, and every other one lies in another part of the plane. */
static void draw_points(const bl_scatter *s, uint32_t round, const bl_scatter_move *move) {
    const bl_evaluator *e = &s->evaluator;
    for (uint32_t i = 0, axis = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        bool is_float = bl_at(e->g, e->leaves.at[i])->type == BL_FLOAT;
        reach along = reach_of(s, e->leaves.at[i]);
        for (uint32_t k = 0; k < LANES; k++) {
            bool is_nudged = round < BL_PAIRED_ROUNDS && k % 2;
            float u = bl_random(i * ROUNDS + round, along.longest > 0 ? k - is_nudged : 0);
            if (!is_float)
                lanes[k].u = round % 2;
            else if (along.longest > 0)
                lanes[k].f = (place_of(axis, round, k, u) +
                              shift_of(move, axis, round * LANES + k) - (float)(round % 2) * SPAN) *
                                 along.longest +
                             (is_nudged ? NUDGE * along.shortest : 0);
            else
                lanes[k].f = (0.2f + 3 * u * u) * (round + 1 < ROUNDS ? 1 : LATE);
        }
        axis += along.longest > 0;
    }
}

void bl_scatter_round(const bl_scatter *s, uint32_t round, const bl_scatter_move *move,
                      float values[LANES]) {
    const bl_scalar *lanes = bl_lanes(&s->evaluator, s->root);
    bool is_bool = bl_at(s->f->g, s->root)->type == BL_BOOL;
    draw_points(s, round, move);
    bl_evaluate(&s->evaluator, BL_HOLD_NOTHING);
    for (uint32_t k = 0; k < LANES; k++) values[k] = is_bool ? (float)lanes[k].u : lanes[k].f;
}

bool bl_is_slice(const bl_scatter *s) {
    for (uint32_t i = 0; i < s->evaluator.order.count; i++) {
        const bl_node *n = bl_at(s->f->g, s->evaluator.order.at[i]);
        if (n->op == BL_FRACT && !n->varies) return true;
    }
    return false;
}

static bool is_closed(const bl_evaluator *e, const bl_map *coordinates) {
    for (uint32_t i = 0; i < e->leaves.count; i++)
        if (bl_at(e->g, e->leaves.at[i])->varies && !bl_map_get(coordinates, e->leaves.at[i]))
            return false;
    for (uint32_t i = 0; i < e->order.count; i++) {
        bl_op op = bl_at(e->g, e->order.at[i])->op;
        if (op < BL_SELECT && op != BL_TABLE) return false;
    }
    return true;
}

static bool close_over(bl_scatter *s, bl_refs phases, bool is_skewed) {
    bl_graph *g = s->f->g;
    bl_map *coordinates = BL_NEW(g->arena, bl_map, 1);
    s->terms.count = 0;
    s->is_skewed = is_skewed;
    for (uint32_t i = 0; i < phases.count; i++)
        find_terms(s, phases.at[i], bl_at(g, phases.at[i])->args[0], 1, is_skewed ? SUM_DEPTH : 0);
    /* Two multiples of one value, by different uniforms, may keep in step or may not. */
    bl_map multiples = {0};
    for (uint32_t i = 0; i < s->terms.count; i++) {
        bl_ref coordinate = s->terms.at[i].coordinate, base = bl_affine_of(s->f, coordinate).base;
        if (bl_map_get(&multiples, base) && bl_map_get(&multiples, base) != coordinate)
            return false;
        bl_map_set(g->arena, &multiples, base, coordinate);
        bl_map_set(g->arena, coordinates, coordinate, 1);
    }
    bl_evaluator outline = bl_evaluator_create(
        g, &s->root, 1, (bl_evaluation){0, .cut = bl_stop_at_keys, .context = coordinates});
    if (!is_closed(&outline, coordinates) || !bl_is_stationary(s->f, s->root, coordinates))
        return false;
    s->evaluator = bl_evaluator_create(
        g, &s->root, 1, (bl_evaluation){LANES, .cut = bl_stop_at_keys, .context = coordinates});
    return true;
}

bool bl_start_scatter(const bl_facts *f, bl_ref ref, bl_scatter *s) {
    bl_refs phases = bl_phases_of(f, ref);
    *s = (bl_scatter){.f = f, .root = ref};
    return phases.count && phases.count <= MAX_PHASES &&
           (close_over(s, phases, false) ||
            (bl_is(f, ref, BL_HASHED) && close_over(s, phases, true)));
}
