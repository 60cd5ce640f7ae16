/* Samples shared within the 2x2 quad.
 *
 * Neighbouring pixels' kernels overlap. Each pixel keeps four weighted sums of its samples, one
 * for each pixel of the quad, and hands three of them over through fine derivatives. That happens
 * after the samples and outside any loop or branch. */
#include "rules/samples/average.h"
#include "rules/samples/quad.h"
#include "sampling/quad.h"

enum { OWN, BESIDE, OPPOSITE, ACROSS, SUMS, X = SUMS, Y };
enum { FIELD_BITS = 4, FIELDS_PER_WORD = 8 };

typedef struct quad {
    bl_rewriter *r;
    const bl_quad_pattern *pattern;
} quad;

/* Mirrors the inputs' slopes instead of the pattern, so that all four pixels use its constants. */
static void mirror(bl_rewriter *r, bl_region *region) {
    bl_region_input *inputs = BL_NEW(r->g->arena, bl_region_input, region->inputs.count);
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        inputs[i] = region->inputs.at[i];
        for (int axis = 0; axis < 2; axis++)
            inputs[i].slope[axis] =
                bl_mul(r->g, inputs[i].slope[axis], bl_neg(r->g, bl_quad_side(r, axis)));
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

static bl_ref exchange(bl_rewriter *r, const bl_ref *sums) {
    bl_ref row = bl_add(r->g, sums[OWN], bl_from_neighbour(r, sums[BESIDE], 0));
    bl_ref other_row = bl_add(r->g, sums[ACROSS], bl_from_neighbour(r, sums[OPPOSITE], 0));
    return bl_add(r->g, row, bl_from_neighbour(r, other_row, 1));
}

static bl_ref *sum_unrolled(const quad *q, const bl_region *region) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    bl_ref *sums = BL_NEW(g->arena, bl_ref, (size_t)region->value_count * SUMS);
    float share = 1 / total_weight(p);
    for (uint32_t k = 0; k < region->value_count * SUMS; k++) sums[k] = bl_float(g, 0);
    for (const bl_quad_sample *s = p->samples; s < p->samples + p->count; s++) {
        bl_ref offset[] = {bl_float(g, p->origin_x + p->step * (float)s->x),
                           bl_float(g, p->origin_y + p->step * (float)s->y), bl_float(g, 0)};
        const bl_ref *values = bl_region_at(q->r, region, offset);
        for (uint32_t k = 0; k < region->value_count * SUMS; k++)
            sums[k] = bl_add(g, sums[k],
                             bl_scale(g, values[k / SUMS], share * (float)s->weight[k % SUMS]));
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

static bl_ref *sum_in_loop(const quad *q, const bl_region *region) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    uint32_t sums = region->value_count * SUMS;
    bl_ref *vars = BL_NEW(g->arena, bl_ref, sums + 1), *first = BL_NEW(g->arena, bl_ref, sums + 1);
    bl_ref *next = BL_NEW(g->arena, bl_ref, sums + 1), *totals = BL_NEW(g->arena, bl_ref, sums);
    for (uint32_t k = 0; k <= sums; k++) {
        vars[k] = bl_loop_var(g, k < sums ? BL_FLOAT : BL_INT, 0);
        first[k] = k < sums ? bl_float(g, 0) : bl_int(g, 0);
    }
    bl_ref bit = vars[sums];
    bl_ref offset[] = {bl_offset(g, bl_scale(g, unpack(q, bit, X), p->step), p->origin_x),
                       bl_offset(g, bl_scale(g, unpack(q, bit, Y), p->step), p->origin_y),
                       bl_float(g, 0)};
    const bl_ref *values = bl_region_at(q->r, region, offset);
    for (uint32_t k = 0; k < sums; k++)
        next[k] = bl_mad(g, values[k / SUMS], unpack(q, bit, (int)(k % SUMS)), vars[k]);
    next[sums] = bl_op2(g, BL_IADD, bit, bl_int(g, FIELD_BITS));
    bl_ref again = bl_op2(g, BL_SLT, next[sums], bl_int(g, p->count * FIELD_BITS));
    bl_ref loop = bl_make_loop(g, &(bl_loop){again, vars, first, next, next, sums + 1, sums, 0});
    for (uint32_t k = 0; k < sums; k++)
        totals[k] = bl_scale(g, bl_loop_result(g, loop, k), 1 / total_weight(p));
    return totals;
}

bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, unsigned count, bl_demand demand) {
    quad q = {r, bl_quad_pattern_for(count)};
    mirror(r, &region);
    bl_ref *sums =
        (bl_is_worth_unrolling(&region, count) ? sum_unrolled : sum_in_loop)(&q, &region);
    bl_ref *means = BL_NEW(r->g->arena, bl_ref, region.value_count);
    for (size_t k = 0; k < (size_t)region.value_count * SUMS; k++)
        sums[k] = bl_where_wanted(r, demand.wanted, sums[k],
                                  k % SUMS == OWN ? demand.flat[k / SUMS] : bl_float(r->g, 0));
    for (size_t k = 0; k < region.value_count; k++) means[k] = exchange(r, sums + k * SUMS);
    return means;
}
