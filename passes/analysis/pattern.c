#include "analysis/pattern.h"

#include "ir/build.h"
#include "ir/evaluate.h"

#include <math.h>

enum { LANES = 512, ROUNDS = 6, MAX_PHASES = 12 };

#define SPAN 97.0f          /* periods over which points are drawn */
#define NUDGE 0.004f        /* periods between the two points of a pair */
#define JUMPINESS 0.0025f   /* of the variance, in the squared difference within pairs */
#define MEAN_TOLERANCE 4.5f /* standard errors */

static bool is_phase(const bl_facts *f, bl_ref ref) {
    bl_kind kind = bl_kind_of(f, ref);
    return (kind == BL_KIND_WRAP || kind == BL_KIND_CELL || kind == BL_KIND_WAVE) &&
           !bl_is(f, bl_at(f->g, ref)->args[0], BL_BOUNDED);
}

typedef struct search {
    const bl_facts *f;
    bool (*wanted)(const bl_facts *f, bl_ref ref);
    bl_refs *found;
} search;

static bool stop_and_collect(const void *context, bl_ref ref) {
    const search *s = context;
    if (!s->wanted(s->f, ref)) return !bl_is(s->f, ref, BL_ROUGH);
    BL_PUSH(s->f->g->arena, *s->found, ref);
    return true;
}

bl_refs bl_phases_of(const bl_facts *f, bl_ref ref) {
    bl_refs phases = {0};
    bl_cone(f->g, &ref, 1, stop_and_collect, &(search){f, is_phase, &phases});
    return phases;
}

bl_refs bl_nearest_sources(const bl_facts *f, bl_ref ref, bl_refs *between) {
    bl_refs sources = {0};
    *between = bl_cone(f->g, &ref, 1, stop_and_collect, &(search){f, bl_is_source, &sources});
    return sources;
}

bl_ref bl_period_of(bl_graph *g, bl_ref source) {
    const bl_node *n = bl_at(g, source);
    if (n->op == BL_MOD) return n->args[1];
    return bl_float(g, n->op == BL_SIN || n->op == BL_COS ? 6.2831853f : 1);
}

/* The coordinate of a phase: its operand, or what that is a constant multiple of. */
static bl_affine coordinate_of(const bl_facts *f, bl_ref phase) {
    bl_ref operand = bl_at(f->g, phase)->args[0];
    bl_affine form = bl_affine_of(f, operand);
    return bl_is_float(f->g, form.scale, NULL) ? form : (bl_affine){operand, bl_float(f->g, 1), 0};
}

/* How far a coordinate must move to take its phases through one period, at most and at least. */
typedef struct reach {
    float longest, shortest;
} reach;

static reach reach_of(const bl_facts *f, bl_refs phases, bl_ref coordinate) {
    reach found = {0, INFINITY};
    for (uint32_t i = 0; i < phases.count; i++) {
        bl_affine form = coordinate_of(f, phases.at[i]);
        float scale = 1, period = 1;
        if (form.base != coordinate) continue;
        bl_is_float(f->g, form.scale, &scale);
        bl_is_float(f->g, bl_period_of(f->g, phases.at[i]), &period);
        found.longest = fmaxf(found.longest, fabsf(period / scale));
        found.shortest = fminf(found.shortest, fabsf(period / scale));
    }
    return found;
}

/* Lanes come in pairs that lie a nudge apart, for the first round; then every lane is a point. Each
 * round has its own uniforms, and every other one lies in another part of the plane. */
static void draw_points(const bl_facts *f, const bl_evaluator *e, bl_refs phases, uint32_t round) {
    for (uint32_t i = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        bool is_float = bl_at(f->g, e->leaves.at[i])->type == BL_FLOAT;
        reach along = reach_of(f, phases, e->leaves.at[i]);
        for (uint32_t k = 0; k < LANES; k++) {
            bool is_nudged = round < 2 && k % 2;
            float u = bl_random(i * ROUNDS + round, along.longest > 0 ? k - is_nudged : 0);
            if (!is_float)
                lanes[k].u = round % 2;
            else if (along.longest > 0)
                lanes[k].f = (u - (float)(round % 2)) * SPAN * along.longest +
                             (is_nudged ? NUDGE * along.shortest : 0);
            else
                lanes[k].f = 0.2f + 3 * u * u;
        }
    }
}

static bool is_closed(const bl_facts *f, const bl_evaluator *e, const bl_map *coordinates) {
    for (uint32_t i = 0; i < e->leaves.count; i++)
        if (bl_at(f->g, e->leaves.at[i])->varies && !bl_map_get(coordinates, e->leaves.at[i]))
            return false;
    for (uint32_t i = 0; i < e->order.count; i++) {
        bl_op op = bl_at(f->g, e->order.at[i])->op;
        if (op < BL_SELECT && op != BL_TABLE) return false;
    }
    return true;
}

static bl_texture measure(const bl_facts *f, const bl_evaluator *e, bl_refs phases, bl_ref ref) {
    double means[ROUNDS], mean = 0, variance = 0, steps = 0;
    const bl_scalar *lanes = bl_lanes(e, ref);
    bool is_bool = bl_at(f->g, ref)->type == BL_BOOL;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        draw_points(f, e, phases, round);
        bl_evaluate(e);
        double sum = 0, squares = 0, last = 0;
        for (uint32_t k = 0; k < LANES; k++) {
            double value = is_bool ? (double)lanes[k].u : lanes[k].f;
            if (round < 2 && k % 2) steps += (value - last) * (value - last) / LANES;
            sum += value, squares += value * value, last = value;
        }
        means[round] = sum / LANES;
        mean += means[round] / ROUNDS;
        variance += (squares / LANES - means[round] * means[round]) / ROUNDS;
    }
    bl_texture texture = {true, steps < JUMPINESS * variance, (float)mean, (float)variance};
    for (uint32_t round = 0; round < ROUNDS; round++)
        texture.is_pattern &= fabs(means[round] - mean) < MEAN_TOLERANCE * sqrt(variance / LANES);
    return texture;
}

bl_texture bl_measure_pattern(const bl_facts *f, bl_ref ref) {
    bl_refs phases = bl_phases_of(f, ref);
    if (!phases.count || phases.count > MAX_PHASES) return (bl_texture){0};
    bl_map coordinates = {0};
    for (uint32_t i = 0; i < phases.count; i++)
        bl_map_set(f->g->arena, &coordinates, coordinate_of(f, phases.at[i]).base, 1);
    bl_evaluator outline = bl_evaluator_create(f->g, &ref, 1, 0, bl_stop_at_keys, &coordinates);
    if (!is_closed(f, &outline, &coordinates)) return (bl_texture){0};
    bl_evaluator e = bl_evaluator_create(f->g, &ref, 1, LANES, bl_stop_at_keys, &coordinates);
    return measure(f, &e, phases, ref);
}
