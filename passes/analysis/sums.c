#include "analysis/sums.h"

#include "ir/build.h"

#include <math.h>

bl_sum bl_sum_with(bl_sum a, double factor, bl_sum b) {
    return (bl_sum){a.constant + factor * b.constant, a.rest + factor * b.rest};
}

bool bl_is_constant_sum(bl_sum sum) {
    return fabs(sum.rest) < 1e-10;
}

static bl_sum sum_of(const bl_graph *g, bl_ref ref, const bl_sum *sums) {
    const bl_node *n = bl_at(g, ref);
    const bl_sum zero = {0};
    float value;
    if (bl_is_float(g, ref, &value)) return (bl_sum){.constant = value};
    if (n->op == BL_ADD || n->op == BL_SUB)
        return bl_sum_with(sums[n->args[0]], n->op == BL_ADD ? 1 : -1, sums[n->args[1]]);
    if (n->op == BL_NEG) return bl_sum_with(zero, -1, sums[n->args[0]]);
    if ((n->op == BL_MUL || n->op == BL_DIV) && bl_is_float(g, n->args[1], &value) && value != 0)
        return bl_sum_with(zero, n->op == BL_MUL ? value : 1.0 / value, sums[n->args[0]]);
    return (bl_sum){.rest = 1 + (double)(n->hash >> 32) / 4294967296.0};
}

const bl_sum *bl_find_sums(bl_graph *g, bl_refs order) {
    bl_sum *sums = BL_NEW(g->arena, bl_sum, g->nodes.count);
    for (uint32_t i = 0; i < order.count; i++) sums[order.at[i]] = sum_of(g, order.at[i], sums);
    return sums;
}
