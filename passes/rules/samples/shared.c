/* Samples shared within the 2x2 quad.
 *
 * Neighbouring pixels' kernels overlap. Each pixel keeps four weighted sums of its samples, one
 * for each pixel of the quad, and hands three of them over through fine derivatives. That happens
 * after the samples and outside any loop or branch.
 *
 * After probes, the samples come in two rounds. Where the first four lie on the probes' plane, the
 * contrast was only a slope, and the quad takes no more. */
#include "rules/samples/average.h"
#include "rules/samples/jitter.h"
#include "rules/samples/quad.h"
#include "sampling/quad.h"

enum { OWN, BESIDE, OPPOSITE, ACROSS, SUMS, X = SUMS, Y };
enum { FIELD_BITS = 4, FIELDS_PER_WORD = 8, SHORTCUT_SAMPLES = 16 };

#define SURPRISE 0.1f /* of a sample, against the probes' plane */

/* One round of samples. It gives SUMS sums for each value, and then the greatest surprise. */
typedef struct quad {
    bl_rewriter *r;
    const bl_region *region;
    const bl_quad_pattern *pattern;
    const bl_demand *expected; /* NULL if nothing is a surprise */
    float share;               /* of the whole weight */
    const bl_ref *earlier;     /* the sums that have the rest of it; or NULL */
} quad;

static bl_ref mirrored(bl_rewriter *r, bl_ref slope, int axis) {
    return bl_mul(r->g, slope, bl_neg(r->g, bl_quad_side(r, axis)));
}

/* Mirrors the inputs' slopes instead of the pattern, so that all four pixels use its constants. */
static void mirror(bl_rewriter *r, bl_region *region) {
    bl_region_input *inputs = BL_NEW(r->g->arena, bl_region_input, region->inputs.count);
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        inputs[i] = region->inputs.at[i];
        for (int axis = 0; axis < 2 && !inputs[i].is_slow; axis++)
            inputs[i].slope[axis] = mirrored(r, inputs[i].slope[axis], axis);
    }
    region->inputs.at = inputs;
}

static uint32_t field(const bl_quad_sample *sample, int which) {
    return which == X ? sample->x : which == Y ? sample->y : sample->weight[which];
}

static float total_weight(const bl_quad_pattern *p) {
    uint32_t total = 0;
    for (uint32_t i = 0; i < p->count * SUMS; i++)
        total += field(&p->samples[i / SUMS], (int)(i % SUMS));
    return (float)total;
}

/* How far out a pixel must take a value, for the exchange to bring it back to the centre. */
static float drift_of(const bl_quad_pattern *p, int axis) {
    uint32_t given = 0;
    for (const bl_quad_sample *s = p->samples; s < p->samples + p->count; s++)
        given += (uint32_t)s->weight[OPPOSITE] + s->weight[axis ? ACROSS : BESIDE];
    return 0.5f / (1 - 2 * (float)given / total_weight(p)) - 0.5f;
}

static bl_ref exchange(bl_rewriter *r, const bl_ref *sums) {
    bl_ref row = bl_add(r->g, sums[OWN], bl_from_neighbour(r, sums[BESIDE], 0));
    bl_ref other_row = bl_add(r->g, sums[ACROSS], bl_from_neighbour(r, sums[OPPOSITE], 0));
    return bl_add(r->g, row, bl_from_neighbour(r, other_row, 1));
}

static uint32_t sum_count(const quad *q) {
    return q->region->value_count * SUMS;
}

/* A round starts from the one before, whose sums then need no registers of their own. */
static bl_ref first_sum(const quad *q, uint32_t k, float unit) {
    if (!q->earlier || k >= sum_count(q)) return bl_float(q->r->g, 0);
    return bl_scale(q->r->g, q->earlier[k], (1 - q->share) / unit);
}

static void add_sample(const quad *q, bl_ref *sums, bl_ref x, bl_ref y, const bl_ref *weights) {
    bl_graph *g = q->r->g;
    const bl_ref offset[] = {x, y, bl_float(g, 0)}, *values = bl_region_at(q->r, q->region, offset);
    for (uint32_t k = 0; k < sum_count(q); k++)
        sums[k] = bl_mad(g, values[k / SUMS], weights[k % SUMS], sums[k]);
    for (uint32_t k = 0; q->expected && k < q->region->roots.count; k++) {
        bl_ref plane = q->expected->flat[k], *surprise = &sums[sum_count(q)];
        for (int axis = 0; axis < 2; axis++)
            plane =
                bl_mad(g, mirrored(q->r, q->expected->slopes[axis][k], axis), offset[axis], plane);
        *surprise = bl_max(g, *surprise, bl_abs(g, bl_sub(g, values[k], plane)));
    }
}

static bl_ref *sum_unrolled(const quad *q) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    bl_ref *sums = BL_NEW(g->arena, bl_ref, sum_count(q) + 1), weights[SUMS];
    float unit = q->share / total_weight(p);
    for (uint32_t k = 0; k <= sum_count(q); k++) sums[k] = first_sum(q, k, 1);
    for (const bl_quad_sample *s = p->samples; s < p->samples + p->count; s++) {
        for (int k = 0; k < SUMS; k++) weights[k] = bl_float(g, unit * (float)s->weight[k]);
        add_sample(q, sums, bl_float(g, p->origin_x + p->step * (float)s->x),
                   bl_float(g, p->origin_y + p->step * (float)s->y), weights);
    }
    return sums;
}

/* One field of the sample whose first bit is `bit`, from constants that hold eight each. */
static bl_ref unpack(const quad *q, bl_ref bit, int which) {
    bl_graph *g = q->r->g;
    bl_ref packed = 0;
    for (uint32_t first = 0; first < q->pattern->count; first += FIELDS_PER_WORD) {
        uint32_t word = 0;
        for (uint32_t i = 0; i < FIELDS_PER_WORD && first + i < q->pattern->count; i++)
            word |= field(&q->pattern->samples[first + i], which) << FIELD_BITS * i;
        bl_ref is_earlier = bl_op2(g, BL_SLT, bit, bl_int(g, first * FIELD_BITS));
        packed = packed ? bl_select(g, is_earlier, packed, bl_int(g, word)) : bl_int(g, word);
    }
    bl_ref shifted = bl_op2(g, BL_SAR, packed, bl_op2(g, BL_IAND, bit, bl_int(g, 31)));
    return bl_op1(g, BL_S2F, bl_op2(g, BL_IAND, shifted, bl_int(g, (1 << FIELD_BITS) - 1)));
}

static bl_ref *sum_in_loop(const quad *q) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    float unit = q->share / total_weight(p);
    uint32_t sums = sum_count(q) + (q->expected != NULL);
    bl_ref *vars = BL_NEW(g->arena, bl_ref, sums + 1), *first = BL_NEW(g->arena, bl_ref, sums + 1);
    bl_ref *next = BL_NEW(g->arena, bl_ref, sums + 1), *totals = BL_NEW(g->arena, bl_ref, sums);
    for (uint32_t k = 0; k <= sums; k++) {
        next[k] = vars[k] = bl_loop_var(g, k < sums ? BL_FLOAT : BL_INT, 0);
        first[k] = k < sums ? first_sum(q, k, unit) : bl_int(g, 0);
    }
    bl_ref bit = vars[sums], weights[SUMS];
    for (int k = 0; k < SUMS; k++) weights[k] = unpack(q, bit, k);
    add_sample(q, next, bl_offset(g, bl_scale(g, unpack(q, bit, X), p->step), p->origin_x),
               bl_offset(g, bl_scale(g, unpack(q, bit, Y), p->step), p->origin_y), weights);
    next[sums] = bl_op2(g, BL_IADD, bit, bl_int(g, FIELD_BITS));
    bl_ref again = bl_op2(g, BL_SLT, next[sums], bl_int(g, p->count * FIELD_BITS));
    bl_ref loop = bl_make_loop(g, &(bl_loop){again, vars, first, next, next, sums + 1, sums, 0});
    for (uint32_t k = 0; k < sums; k++)
        totals[k] = bl_scale(g, bl_loop_result(g, loop, k), k < sum_count(q) ? unit : 1);
    return totals;
}

/* `copies` of the region would stand in the shader if this round were written out. */
static bl_ref *take_round(const quad *q, unsigned copies) {
    return bl_is_worth_unrolling(q->region, copies) ? sum_unrolled(q) : sum_in_loop(q);
}

static void add_sequel(quad q, bl_demand demand, bl_ref *sums) {
    bl_graph *g = q.r->g;
    bl_ref surprise = bl_where_wanted(g, &demand, sums[sum_count(&q)], bl_float(g, 0));
    demand.wanted = bl_any_in_quad(q.r, bl_less(g, bl_float(g, SURPRISE), surprise));
    const bl_ref *more = take_round(&q, BL_QUAD_OPENING + q.pattern->count);
    for (uint32_t k = 0; k < sum_count(&q); k++)
        sums[k] = bl_where_wanted(g, &demand, more[k], sums[k]);
}

static void fit_to_pattern(bl_rewriter *r, bl_region *region, const bl_quad_pattern *pattern) {
    mirror(r, region);
    for (int axis = 0; axis < 2; axis++)
        region->drift[axis] = bl_scale(r->g, bl_quad_side(r, axis), drift_of(pattern, axis));
}

/* Takes the samples that the shortcut allows, and leaves the demand for the others. */
static void take_shortcut(bl_rewriter *r, bl_demand *demand, bl_ref *sums) {
    bl_graph *g = r->g;
    bl_region region = demand->shortcut->region;
    quad q = {r, &region, bl_quad_pattern_for(SHORTCUT_SAMPLES), NULL, 1, NULL};
    fit_to_pattern(r, &region, q.pattern);
    bl_demand cheap = {.wanted = bl_and(g, demand->wanted, demand->shortcut->is_sound),
                       .is_pooled = true};
    const bl_ref *taken = sum_in_loop(&q);
    for (uint32_t k = 0; k < sum_count(&q); k++)
        sums[k] = bl_where_wanted(g, &cheap, taken[k], sums[k]);
    demand->wanted = bl_and(g, demand->wanted, bl_not(g, demand->shortcut->is_sound));
}

bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, unsigned count, bl_demand demand) {
    bl_graph *g = r->g;
    region = bl_jittered(r, &region);
    const bl_quad_pattern *sequel = demand.slopes[0] ? bl_quad_sequel_for(count) : NULL;
    quad q = {
        r, &region, bl_quad_pattern_for(sequel ? BL_QUAD_OPENING : count), sequel ? &demand : NULL,
        1, NULL};
    fit_to_pattern(r, &region, q.pattern);
    bl_ref *calm = BL_NEW(g->arena, bl_ref, sum_count(&q));
    for (uint32_t k = 0; k < sum_count(&q); k++)
        calm[k] = k % SUMS == OWN ? demand.flat[k / SUMS] : bl_float(g, 0);
    if (demand.shortcut) take_shortcut(r, &demand, calm);
    bl_ref *sums = take_round(&q, sequel ? 2 * BL_QUAD_OPENING : count);
    for (uint32_t k = 0; k < sum_count(&q); k++)
        sums[k] = bl_where_wanted(g, &demand, sums[k], calm[k]);
    if (sequel)
        add_sequel((quad){r, &region, sequel, NULL, (float)sequel->count / (float)count, sums},
                   demand, sums);
    bl_ref *means = BL_NEW(g->arena, bl_ref, region.value_count);
    for (size_t k = 0; k < region.value_count; k++) means[k] = exchange(r, sums + k * SUMS);
    return means;
}
