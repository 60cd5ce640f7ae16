/* Samples shared within the 2x2 quad.
 *
 * Neighbouring pixels' kernels overlap. Each pixel keeps four weighted sums of its samples, one
 * for each pixel of the quad, and hands three of them over through fine derivatives. That happens
 * after the samples and outside any loop or branch. */
#include "rules/footprint/gradient.h"
#include "rules/samples/contrast.h"
#include "rules/samples/sample.h"
#include "sampling/quad.h"

enum { SUMS = 4, FIELD_BITS = 4, FIELDS_PER_WORD = 8, X = SUMS, Y };

typedef struct quad {
    bl_rewriter *r;
    const bl_quad_pattern *pattern;
    bl_ref side[2]; /* -1 or 1: where in the quad this pixel is */
} quad;

/* Turns the inputs' slopes instead of the pattern, so that all four pixels use its constants. */
static void turn(const quad *q, bl_region *region) {
    bl_graph *g = q->r->g;
    bl_ref cosine = bl_scale(g, bl_add(g, q->side[0], q->side[1]), -0.5f);
    bl_ref sine = bl_scale(g, bl_sub(g, q->side[0], q->side[1]), 0.5f);
    for (uint32_t i = 0; i < region->inputs.count; i++) {
        bl_ref *slope = region->inputs.at[i].slope, x = slope[0], y = slope[1];
        slope[0] = bl_mad(g, x, cosine, bl_mul(g, y, sine));
        slope[1] = bl_sub(g, bl_mul(g, y, cosine), bl_mul(g, x, sine));
    }
}

static bl_ref from_neighbour(const quad *q, bl_ref value, int axis) {
    return bl_sub(q->r->g, value,
                  bl_mul(q->r->g, q->side[axis], bl_screen_slope(q->r, value, axis)));
}

static uint32_t field(const bl_quad_sample *sample, int which) {
    return which == X ? sample->x : which == Y ? sample->y : sample->weight[which];
}

static bl_ref exchange(const quad *q, const bl_ref *sums) {
    bl_graph *g = q->r->g;
    uint32_t total = 0;
    for (uint32_t i = 0; i < q->pattern->count * SUMS; i++)
        total += field(&q->pattern->samples[i / SUMS], (int)(i % SUMS));
    bl_ref next_is_beside = bl_op2(g, BL_EQ, q->side[0], q->side[1]);
    bl_ref beside = bl_select(g, next_is_beside, sums[1], sums[3]);
    bl_ref across = bl_select(g, next_is_beside, sums[3], sums[1]);
    across = from_neighbour(q, bl_add(g, across, from_neighbour(q, sums[2], 0)), 1);
    bl_ref sum = bl_add(g, bl_add(g, sums[0], from_neighbour(q, beside, 0)), across);
    return bl_scale(g, sum, 1 / (float)total);
}

static bl_ref *sum_unrolled(const quad *q, const bl_region *region) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    bl_ref *sums = BL_NEW(g->arena, bl_ref, (size_t)region->value_count * SUMS);
    const bl_ref *values = bl_region_zeros(q->r, region);
    for (uint32_t k = 0; k < region->value_count * SUMS; k++) sums[k] = bl_float(g, 0);
    for (const bl_quad_sample *s = p->samples; s < p->samples + p->count; s++) {
        bl_ref offset[] = {bl_float(g, p->origin_x + p->step * (float)s->x),
                           bl_float(g, p->origin_y + p->step * (float)s->y), bl_float(g, 0)};
        values = bl_region_at(q->r, region, offset, values);
        for (uint32_t k = 0; k < region->value_count * SUMS; k++)
            sums[k] = bl_add(g, sums[k], bl_scale(g, values[k / SUMS], s->weight[k % SUMS]));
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

/* A quad that wants no samples goes round once, at its centres. The loop gives the sums, then the
 * last sample's values. */
static bl_ref sum_in_loop(const quad *q, const bl_region *region, bl_ref wanted) {
    bl_graph *g = q->r->g;
    const bl_quad_pattern *p = q->pattern;
    uint32_t n = region->value_count, sums = n * SUMS,
             count = sums + (region->is_risky ? n : 0) + 1;
    bl_ref *vars = BL_NEW(g->arena, bl_ref, count), *first = BL_NEW(g->arena, bl_ref, count);
    bl_ref *next = BL_NEW(g->arena, bl_ref, count), *results = BL_NEW(g->arena, bl_ref, sums + n);
    for (uint32_t k = 0; k < count; k++) {
        vars[k] = bl_loop_var(g, k + 1 < count ? BL_FLOAT : BL_INT, 0);
        first[k] = k + 1 < count ? bl_float(g, 0) : bl_int(g, 0);
    }
    bl_ref bit = vars[count - 1], moves = bl_indicator(g, wanted),
           step = bl_scale(g, moves, p->step);
    bl_ref offset[] = {bl_mad(g, unpack(q, bit, X), step, bl_scale(g, moves, p->origin_x)),
                       bl_mad(g, unpack(q, bit, Y), step, bl_scale(g, moves, p->origin_y)),
                       bl_float(g, 0)};
    const bl_ref *values = bl_region_at(q->r, region, offset, vars + sums);
    for (uint32_t k = 0; k < sums + n; k++) {
        results[k] = k < sums
                         ? bl_mad(g, values[k / SUMS], unpack(q, bit, (int)(k % SUMS)), vars[k])
                         : values[k - sums];
        if (k + 1 < count) next[k] = results[k];
    }
    next[count - 1] = bl_op2(g, BL_IADD, bit, bl_int(g, FIELD_BITS));
    bl_ref end = bl_select(g, wanted, bl_int(g, p->count * FIELD_BITS), bl_int(g, 0));
    bl_ref again = bl_op2(g, BL_SLT, next[count - 1], end);
    return bl_make_loop(g, &(bl_loop){again, vars, first, next, results, count, sums + n, 0});
}

bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, const bl_choice *choice) {
    bl_graph *g = r->g;
    quad q = {r, bl_quad_pattern_for(choice->samples), {bl_quad_side(r, 0), bl_quad_side(r, 1)}};
    bl_ref wanted = bl_region_wants_samples(r, &region, choice);
    uint32_t n = region.value_count;
    turn(&q, &region);
    bl_ref *means = BL_NEW(g->arena, bl_ref, n);
    if (bl_equals(g, wanted, 1) && bl_is_worth_unrolling(&region, choice->samples)) {
        const bl_ref *sums = sum_unrolled(&q, &region);
        for (size_t k = 0; k < n; k++) means[k] = exchange(&q, sums + k * SUMS);
        return means;
    }
    bl_ref loop = sum_in_loop(&q, &region, wanted);
    for (uint32_t k = 0; k < n; k++) {
        bl_ref sums[SUMS];
        for (uint32_t i = 0; i < SUMS; i++) sums[i] = bl_loop_result(g, loop, k * SUMS + i);
        means[k] = bl_select(g, wanted, exchange(&q, sums), bl_loop_result(g, loop, n * SUMS + k));
    }
    return means;
}
