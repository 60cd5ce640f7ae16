/* Samples that each pixel takes for itself, in any pattern and under any filter. */
#include "ir/library.h"
#include "rules/samples/average.h"
#include "rules/samples/jitter.h"
#include "rules/samples/offsets.h"

/* What is carried from one sample to the next: two parts of one entry per value, and then the
 * total weight. Entries that nothing ends up reading are left out of the loop. */
enum { WEIGHTED, PLAIN, PARTS };

typedef struct tally {
    bl_rewriter *r;
    const bl_region *region;
    bl_offsets offsets;
    uint32_t values, size;
    bool normalises; /* the weights differ between pixels, and so does their total */
} tally;

static bl_ref *empty_sums(const tally *t) {
    bl_ref *sums = BL_NEW(t->r->g->arena, bl_ref, t->size);
    for (uint32_t i = 0; i < t->size; i++) sums[i] = bl_float(t->r->g, 0);
    return sums;
}

static uint32_t entry(const tally *t, uint32_t part, uint32_t value) {
    return part * t->values + value;
}

/* The sums after one more sample. */
static bl_ref *add_sample(const tally *t, const bl_ref *sums, bl_ref index) {
    bl_graph *g = t->r->g;
    bl_placed_sample sample = bl_place_sample(&t->offsets, index);
    const bl_ref *values = bl_region_at(t->r, t->region, sample.offset);
    bl_ref *next = BL_NEW(g->arena, bl_ref, t->size);
    for (uint32_t k = 0; k < t->values; k++) {
        next[entry(t, WEIGHTED, k)] =
            bl_mad(g, values[k], sample.weight, sums[entry(t, WEIGHTED, k)]);
        next[entry(t, PLAIN, k)] = bl_add(g, values[k], sums[entry(t, PLAIN, k)]);
    }
    next[t->size - 1] = bl_add(g, sums[t->size - 1], sample.weight);
    return next;
}

static bl_ref *sum_unrolled(const tally *t) {
    bl_graph *g = t->r->g;
    bl_ref *sums = empty_sums(t);
    for (unsigned i = 0; i < t->offsets.sampling.count; i++)
        sums = add_sample(t, sums, bl_int(g, i));
    return sums;
}

static bool is_carried(const tally *t, uint32_t at) {
    return at / t->values == WEIGHTED || t->normalises;
}

static bl_ref *sum_in_loop(const tally *t) {
    bl_graph *g = t->r->g;
    bl_ref *sums = empty_sums(t), index = bl_loop_var(g, BL_INT, 0);
    for (uint32_t i = 0; i < t->size; i++)
        if (is_carried(t, i)) sums[i] = bl_loop_var(g, BL_FLOAT, 0);
    bl_ref *results = add_sample(t, sums, index);
    bl_refs vars = {0}, first = {0}, next = {0};
    for (uint32_t i = 0; i <= t->size; i++) {
        bool counts = i == t->size;
        if (!counts && !is_carried(t, i)) continue;
        BL_PUSH(g->arena, vars, counts ? index : sums[i]);
        BL_PUSH(g->arena, first, counts ? bl_int(g, 0) : bl_float(g, 0));
        BL_PUSH(g->arena, next, counts ? bl_op2(g, BL_IADD, index, bl_int(g, 1)) : results[i]);
    }
    bl_ref end = bl_int(g, t->offsets.sampling.count);
    bl_ref again = bl_op2(g, BL_SLT, next.at[next.count - 1], end);
    bl_ref loop = bl_make_loop(
        g, &(bl_loop){again, vars.at, first.at, next.at, results, vars.count, t->size, 0});
    for (uint32_t i = 0; i < t->size; i++) sums[i] = bl_loop_result(g, loop, i);
    return sums;
}

static bl_ref mean_of(const tally *t, const bl_ref *sums, uint32_t value) {
    bl_graph *g = t->r->g;
    float share = 1 / (float)t->offsets.sampling.count;
    bl_ref sum = sums[entry(t, WEIGHTED, value)];
    if (!t->normalises) return bl_scale(g, sum, share);
    bl_ref mean_weight = bl_scale(g, sums[t->size - 1], share);
    bl_ref lift = BL_BUILTIN(g, "bl_weight_lift", mean_weight).at[0];
    return bl_mul(g, bl_mad(g, lift, sums[entry(t, PLAIN, value)], sum),
                  bl_div(g, bl_float(g, share), bl_add(g, mean_weight, lift)));
}

/* Drivers take long over many copies of even a small region, and a random offset is about as much
 * code again. */
static bool unrolls(const tally *t) {
    unsigned count = t->offsets.sampling.count, most = t->offsets.fixed ? 32 : 8;
    return count == 1 || (count <= most && bl_is_worth_unrolling(t->region, count));
}

bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, unsigned count,
                            bl_demand demand) {
    bl_graph *g = r->g;
    bl_region jittered = bl_jittered(r, region);
    tally t = {.r = r,
               .region = &jittered,
               .offsets = bl_offsets_for(r, region, count ? count : 1),
               .values = region->value_count,
               .size = PARTS * region->value_count + 1};
    t.normalises = !t.offsets.fixed && !bl_sampling_is_even(&t.offsets.sampling);
    const bl_ref *sums = unrolls(&t) ? sum_unrolled(&t) : sum_in_loop(&t);
    bl_ref *means = BL_NEW(g->arena, bl_ref, t.values);
    for (uint32_t k = 0; k < t.values; k++)
        means[k] = bl_where_wanted(g, &demand, mean_of(&t, sums, k), demand.flat[k]);
    return means;
}
