#include "scene/bias.h"

#include "analysis/causes.h"
#include "analysis/linearity.h"
#include "analysis/nearest.h"
#include "analysis/switches.h"
#include "ir/arithmetic.h"
#include "ir/build.h"
#include "scene/far_field.h"

#include <math.h>

/* Of a pattern's contrast. The measurement's own noise gives 0.01. */
#define MOST_BIAS 0.04f

bool bl_is_far_mean(const bl_facts *f, bl_ref pattern, float mean) {
    const bl_far_field *far = bl_far_field_of(f, pattern);
    return far->is_pattern &&
           fabsf(mean - far->mean) < MOST_BIAS * (far->seen.high - far->seen.low);
}

/* Whether the operation, on its operands' means from far away, gives its own. */
static bool keeps_far_mean(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bl_scalar means[8] = {{0}}, result;
    const bl_scalar *operands[8];
    for (uint32_t i = 0; i < n->count; i++) {
        operands[i] = &means[i];
        if (bl_is_float(f->g, n->args[i], &means[i].f)) continue;
        if (!bl_far_field_of(f, n->args[i])->is_pattern) return false;
        means[i].f = bl_far_field_of(f, n->args[i])->mean;
    }
    float a = means[0].f, b = means[1].f;
    switch (n->op) {
    case BL_SELECT: result.f = means[2].f + a * (b - means[2].f); break;
    case BL_AND: result.f = a * b; break;
    case BL_OR: result.f = a + b - a * b; break;
    default: bl_compute(n->op, operands, n->count, &result, 1);
    }
    return bl_is_far_mean(f, ref, result.f);
}

static bool share_a_cause(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_refs ours = bl_nearest_causes(f, a, NULL), theirs = bl_nearest_causes(f, b, NULL);
    for (uint32_t i = 0; i < ours.count; i++)
        for (uint32_t k = 0; k < theirs.count; k++)
            if (ours.at[i] == theirs.at[k] && bl_is(f, ours.at[i], BL_WRAPPED)) return true;
    return bl_read_shifted_phases(f, a, b) || bl_read_one_phase(f, a, b);
}

/* Linear in each operand, with no cause behind two of them. */
static bool is_multilinear(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    uint32_t half = n->count / 2;
    if (n->op == BL_MIN || n->op == BL_MAX || n->op == BL_DIV ||
        !bl_is_multilinear_or_bound(f, ref))
        return false;
    if (n->count == 3) { /* a select or a mix */
        uint32_t weight = n->op == BL_MIX ? 2 : 0;
        return !share_a_cause(f, n->args[weight], n->args[1]) &&
               !share_a_cause(f, n->args[weight], n->args[2 - weight]);
    }
    for (uint32_t i = 0; i < half; i++)
        if (share_a_cause(f, n->args[i], n->args[half + i])) return false;
    return true;
}

/* The edges of such layers may coincide, and the lower would then show through as a seam. */
static bool blends_shifted(const bl_facts *f, const bl_node *n) {
    return n->op == BL_MIX && bl_read_shifted_phases(f, n->args[2], n->args[0]);
}

bool bl_may_take_means(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool decodes = n->op > BL_TANH && (n->op < BL_AND || n->op > BL_NOT);
    if (decodes && n->type != BL_INT) return bl_kind_of(f, ref) == BL_KIND_KINK;
    if (!bl_is(f, ref, BL_WRAPPED) || n->op < BL_SELECT || n->type == BL_INT ||
        bl_is_linear(f, ref))
        return true;
    if (bl_far_field_of(f, ref)->is_pattern) return keeps_far_mean(f, ref) && !blends_shifted(f, n);
    return is_multilinear(f, ref) || bl_is_lighting(f, ref);
}

bool bl_may_pass_means(const bl_facts *f, bl_ref ref) {
    return bl_is_multilinear_or_bound(f, ref) && !bl_cuts_one_value_twice(f, ref) &&
           !bl_is_step_of_search(f, ref) && bl_may_take_means(f, ref);
}
