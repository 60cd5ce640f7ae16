#include "analysis/survey.h"

#include "analysis/pattern.h"
#include "ir/build.h"

#include <math.h>

enum { LANES = BL_SURVEY_LANES, ROUNDS = BL_SURVEY_ROUNDS, MAX_PHASES = 12 };

#define SPAN 97.0f          /* periods over which points are drawn */
#define NUDGE 0.004f        /* periods between the two points of a pair */
#define JUMPINESS 0.0025f   /* of the variance, in the squared difference within pairs */
#define MEAN_TOLERANCE 4.5f /* standard errors */

/* The coordinate of a phase: its operand, or what that is a constant multiple of. */
static bl_affine coordinate_of(const bl_facts *f, bl_ref phase) {
    bl_ref operand = bl_at(f->g, phase)->args[0];
    bl_affine form = bl_affine_of(f, operand);
    return bl_is_float(f->g, form.scale, NULL) ? form : (bl_affine){operand, bl_float(f->g, 1), 0};
}

/* How far a coordinate must move to take its phases through one period, at most and at least. */
typedef struct reach {
    float longest, shortest;
    bl_ref slowest; /* the phase that takes longest */
} reach;

static reach reach_of(const bl_survey *s, bl_ref coordinate) {
    bl_graph *g = s->f->g;
    reach found = {0, INFINITY, 0};
    for (uint32_t i = 0; i < s->phases.count; i++) {
        bl_affine form = coordinate_of(s->f, s->phases.at[i]);
        float scale = 1, period = 1;
        if (form.base != coordinate) continue;
        bl_is_float(g, form.scale, &scale);
        bl_is_float(g, bl_period_of(g, s->phases.at[i]), &period);
        float length = fabsf(period / scale);
        if (length > found.longest) found.longest = length, found.slowest = s->phases.at[i];
        found.shortest = fminf(found.shortest, length);
    }
    return found;
}

bl_refs bl_survey_axes(const bl_survey *s) {
    bl_refs axes = {0};
    for (uint32_t i = 0; i < s->evaluator.leaves.count; i++) {
        bl_ref slowest = reach_of(s, s->evaluator.leaves.at[i]).slowest;
        if (slowest) BL_PUSH(s->f->g->arena, axes, slowest);
    }
    return axes;
}

/* Each round has its own uniforms, and every other one lies in another part of the plane. */
static void draw_points(const bl_survey *s, uint32_t round) {
    const bl_evaluator *e = &s->evaluator;
    for (uint32_t i = 0; i < e->leaves.count; i++) {
        bl_scalar *lanes = bl_lanes(e, e->leaves.at[i]);
        bool is_float = bl_at(e->g, e->leaves.at[i])->type == BL_FLOAT;
        reach along = reach_of(s, e->leaves.at[i]);
        for (uint32_t k = 0; k < LANES; k++) {
            bool is_nudged = round < BL_PAIRED_ROUNDS && k % 2;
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

void bl_survey_round(const bl_survey *s, uint32_t round, float values[LANES]) {
    const bl_scalar *lanes = bl_lanes(&s->evaluator, s->root);
    bool is_bool = bl_at(s->f->g, s->root)->type == BL_BOOL;
    draw_points(s, round);
    bl_evaluate(&s->evaluator);
    for (uint32_t k = 0; k < LANES; k++) values[k] = is_bool ? (float)lanes[k].u : lanes[k].f;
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

bool bl_start_survey(const bl_facts *f, bl_ref ref, bl_survey *s) {
    *s = (bl_survey){.f = f, .root = ref, .phases = bl_phases_of(f, ref)};
    if (!s->phases.count || s->phases.count > MAX_PHASES) return false;
    bl_map *coordinates = BL_NEW(f->g->arena, bl_map, 1);
    for (uint32_t i = 0; i < s->phases.count; i++)
        bl_map_set(f->g->arena, coordinates, coordinate_of(f, s->phases.at[i]).base, 1);
    bl_evaluator outline = bl_evaluator_create(f->g, &ref, 1, 0, bl_stop_at_keys, coordinates);
    if (!is_closed(&outline, coordinates)) return false;
    s->evaluator = bl_evaluator_create(f->g, &ref, 1, LANES, bl_stop_at_keys, coordinates);
    return true;
}

static bl_texture measure(const bl_survey *s) {
    double means[ROUNDS], mean = 0, variance = 0, steps = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        float values[LANES];
        double sum = 0, squares = 0, last = 0;
        bl_survey_round(s, round, values);
        for (uint32_t k = 0; k < LANES; k++) {
            double value = values[k];
            if (round < BL_PAIRED_ROUNDS && k % 2) steps += (value - last) * (value - last) / LANES;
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

const bl_texture *bl_texture_of(const bl_facts *f, bl_ref ref) {
    if (f->textures[ref]) return f->textures[ref];
    bl_survey survey;
    f->textures[ref] = BL_NEW(f->g->arena, bl_texture, 1);
    if (bl_is(f, ref, BL_WRAPPED) && bl_start_survey(f, ref, &survey))
        *f->textures[ref] = measure(&survey);
    return f->textures[ref];
}

/* A tile's pattern jumps at the tile's border, which tells it from a level that waves. */
static bl_ref find_pattern(const bl_facts *f, const bl_node *n, int depth) {
    for (uint32_t i = 0; depth && i < n->count; i++) {
        bl_ref arg = n->args[i];
        const bl_node *operand = bl_at(f->g, arg);
        if (!bl_is(f, arg, BL_BROKEN) || !bl_is(f, arg, BL_SLOPED)) continue;
        if (bl_texture_of(f, arg)->is_pattern) return arg;
        bool is_linear = operand->op >= BL_ADD && operand->op <= BL_NEG;
        bl_ref found = is_linear ? find_pattern(f, operand, depth - 1) : 0;
        if (found) return found;
    }
    return 0;
}

bl_ref bl_pattern_under(const bl_facts *f, bl_ref edge) {
    enum { MAX_DEPTH = 4 };
    const bl_node *n = bl_at(f->g, edge);
    bool has_level = bl_kind_of(f, edge) == BL_KIND_EDGE ||
                     (bl_kind_of(f, edge) == BL_KIND_RAMP && n->op == BL_SMOOTHSTEP);
    return has_level && !n->loops ? find_pattern(f, n, MAX_DEPTH) : 0;
}
