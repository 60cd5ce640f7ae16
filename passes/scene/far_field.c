#include "scene/far_field.h"

#include "ir/build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LANES = BL_SCATTER_LANES,
    ROUNDS = BL_SCATTER_ROUNDS,
    POINTS = BL_FAR_FIELD_POINTS,
    QUANTILES = 64,
    GRAIN_OCTAVES = 5,
    MAX_DEPTH = 4
};

#define JUMP                                                                                       \
    0.3f /* standard deviations between a pair's points, at least, if they straddle a jump */
#define MEAN_TOLERANCE 4.5f /* standard errors */
#define MOST_MISFIT 0.025f  /* of a distribution, as a share of the points */

/* Each round has other uniforms, and so other phases. Their means must agree. */
static bl_far_field measure(const bl_scatter *s) {
    float *all = BL_NEW(s->f->g->arena, float, (size_t)ROUNDS *LANES);
    bl_far_field far = {.seen = {INFINITY, -INFINITY},
                        .values = all + (size_t)BL_PAIRED_ROUNDS * LANES};
    double means[ROUNDS], mean = 0, variance = 0, step = 0;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        float *values = all + (size_t)round * LANES;
        double sum = 0, squares = 0;
        bl_scatter_round(s, round, NULL, values);
        for (uint32_t k = 0; k < LANES; k++) {
            double value = values[k];
            if (round < BL_PAIRED_ROUNDS && k % 2) step = fmax(step, fabs(value - values[k - 1]));
            sum += value, squares += value * value;
            far.seen = (bl_range){fminf(far.seen.low, values[k]), fmaxf(far.seen.high, values[k])};
        }
        means[round] = sum / LANES;
        if (round >= BL_PAIRED_ROUNDS) mean += means[round] / (ROUNDS - BL_PAIRED_ROUNDS);
        variance += (squares / LANES - means[round] * means[round]) / ROUNDS;
    }
    far.is_continuous = step < JUMP * sqrt(variance);
    far.is_slice = bl_is_slice(s);
    far.is_pattern = far.is_continuous || !far.is_slice;
    far.mean = (float)mean, far.variance = (float)variance;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        double points = round < BL_PAIRED_ROUNDS ? LANES / 2.0 : LANES;
        far.is_pattern &= fabs(means[round] - mean) < MEAN_TOLERANCE * sqrt(variance / points);
    }
    return far;
}

const bl_far_field *bl_far_field_of(const bl_facts *f, bl_ref ref) {
    if (f->far_fields[ref]) return f->far_fields[ref];
    bl_scatter scatter;
    f->far_fields[ref] = BL_NEW(f->g->arena, bl_far_field, 1);
    if (bl_is(f, ref, BL_WRAPPED) && bl_start_scatter(f, ref, &scatter))
        *f->far_fields[ref] = measure(&scatter);
    return f->far_fields[ref];
}

/* The share of its variance that the pattern has in common with itself after a move. */
static float likeness(const bl_scatter *s, const bl_far_field *far, bl_scatter_move move) {
    double sum = 0, share = 1;
    for (uint32_t done = 0; done < POINTS && share > BL_LEAST_STRUCTURE / 2;) {
        float moved[LANES];
        bl_scatter_round(s, BL_PAIRED_ROUNDS + done / LANES, &move, moved);
        for (uint32_t k = 0; k < LANES; k++)
            sum += (double)(far->values[done++] - far->mean) * (moved[k] - far->mean);
        share = fabs(sum) / done / far->variance;
    }
    return (float)share;
}

static float grain_of(const bl_scatter *s, const bl_far_field *far) {
    bl_scatter_move move = {.span = 0.25f, .still = BL_NO_AXIS, .backwards = BL_NO_AXIS};
    float before = 1;
    for (int octave = 0; octave < GRAIN_OCTAVES; octave++) {
        float moved[LANES], sum = 0;
        move.span *= 2;
        bl_scatter_round(s, BL_PAIRED_ROUNDS, &move, moved);
        for (uint32_t k = 0; k < LANES; k++)
            sum += (far->values[k] - far->mean) * (moved[k] - far->mean);
        float share = sum / LANES / far->variance;
        if (share < 0.25f) return move.span * (1 - 0.5f * (0.25f - share) / (before - share));
        before = share;
    }
    return move.span;
}

static void find_structure(const bl_scatter *s, const bl_far_field *far, bl_structure *found) {
    bl_arena *arena = s->f->g->arena;
    bl_scatter_move move = {.least = 1.5f, .span = 2, .still = BL_NO_AXIS, .backwards = BL_NO_AXIS};
    found->has_slow_part = likeness(s, far, move) > BL_LEAST_STRUCTURE;
    found->grain = grain_of(s, far);
    bl_refs axes = bl_scatter_axes(s);
    move.least = 8, move.span = 16;
    for (move.still = 0; axes.count > 1 && move.still < axes.count; move.still++)
        BL_PUSH(arena, found->stripes, (bl_stripes){{axes.at[move.still]}, likeness(s, far, move)});
    if (axes.count != 2 || bl_is(s->f, s->root, BL_HASHED)) return;
    move.is_joint = true, move.still = BL_NO_AXIS;
    float along = likeness(s, far, move);
    move.backwards = 1;
    float across = likeness(s, far, move);
    BL_PUSH(arena, found->stripes, (bl_stripes){{axes.at[0], axes.at[1]}, fmaxf(along, across)});
}

const bl_structure *bl_structure_of(const bl_facts *f, bl_ref pattern) {
    const bl_far_field *far = bl_far_field_of(f, pattern);
    if (far->structure) return far->structure;
    bl_structure *found = BL_NEW(f->g->arena, bl_structure, 1);
    bl_scatter scatter;
    if (far->is_pattern && bl_start_scatter(f, pattern, &scatter))
        find_structure(&scatter, far, found);
    return f->far_fields[pattern]->structure = found;
}

static int by_value(const void *left, const void *right) {
    float a = *(const float *)left, b = *(const float *)right;
    return (a > b) - (a < b);
}

static bool is_even(const float *quantiles, uint32_t from, uint32_t to) {
    for (uint32_t i = from + 1; i < to; i++) {
        float along = (quantiles[i] - quantiles[from]) / (quantiles[to] - quantiles[from]);
        if (fabsf(along * (float)(to - from) - (float)(i - from)) > MOST_MISFIT * QUANTILES)
            return false;
    }
    return true;
}

bl_distribution bl_distribution_of(const bl_facts *f, bl_ref pattern) {
    const bl_far_field *far = bl_far_field_of(f, pattern);
    float sorted[POINTS], quantiles[QUANTILES + 1];
    if (far->is_slice) return (bl_distribution){0};
    memcpy(sorted, far->values, sizeof sorted);
    qsort(sorted, POINTS, sizeof *sorted, by_value);
    for (uint32_t i = 0; i <= QUANTILES; i++) {
        quantiles[i] = sorted[i * (POINTS - 1) / QUANTILES];
        if (i && quantiles[i] == quantiles[i - 1]) return (bl_distribution){0};
    }
    bl_distribution d = {.knots = {quantiles[0]}};
    for (uint32_t from = 0, to; from < QUANTILES; from = to) {
        if (d.count == BL_MAX_SPANS) return (bl_distribution){0};
        for (to = QUANTILES; !is_even(quantiles, from, to);) to--;
        d.shares[d.count++] = (float)(to - from) / QUANTILES;
        d.knots[d.count] = quantiles[to];
    }
    return d;
}

/* A tile's pattern jumps at the tile's border, which tells it from a level that waves. */
static bool is_tiled(const bl_facts *f, bl_ref ref) {
    return bl_is(f, ref, BL_BROKEN) && bl_is(f, ref, BL_SLOPED);
}

/* How much of one operand an operation passes on, or an edge passes to its gap; 0 if that is not
 * linear. */
static bl_ref weight_of(bl_graph *g, const bl_node *n, uint32_t operand) {
    switch (n->op) {
    case BL_ADD:
    case BL_SIGN: return bl_float(g, 1);
    case BL_SUB:
    case BL_LT:
    case BL_LE: return bl_float(g, operand ? -1 : 1);
    case BL_NEG: return bl_float(g, -1);
    case BL_MUL: return n->args[!operand];
    case BL_DIV: return operand ? 0 : bl_div(g, bl_float(g, 1), n->args[1]);
    case BL_SMOOTHSTEP: return operand == 2 ? bl_float(g, 1) : 0;
    default: return 0;
    }
}

bl_cut_pattern bl_pattern_under(const bl_facts *f, bl_ref edge) {
    bl_cut_pattern cut = {edge, bl_float(f->g, 1)};
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
        const bl_node *n = bl_at(f->g, cut.pattern);
        uint32_t at = 0, tiled = 0;
        for (uint32_t i = 0; i < n->count; i++)
            if (is_tiled(f, n->args[i])) at = i, tiled++;
        bl_ref weight = tiled == 1 ? weight_of(f->g, n, at) : 0;
        bool is_edge = bl_kind_of(f, cut.pattern) == BL_KIND_EDGE || n->op == BL_SMOOTHSTEP;
        if (!weight || n->loops || is_edge != !depth) break;
        cut = (bl_cut_pattern){n->args[at], bl_mul(f->g, cut.slope, weight)};
        if (bl_far_field_of(f, cut.pattern)->is_pattern) return cut;
    }
    return (bl_cut_pattern){0};
}
