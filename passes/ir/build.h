/* Short spellings for building nodes, so that a rule reads like its formula. */
#ifndef BL_IR_BUILD_H
#define BL_IR_BUILD_H

#include "ir/graph.h"

bl_ref bl_float(bl_graph *g, float value);
bl_ref bl_int(bl_graph *g, uint32_t value);
bl_ref bl_bool(bl_graph *g, bool value);

/* Whether `ref` is a float constant, and if so which. `value` may be NULL. */
bool bl_is_float(const bl_graph *g, bl_ref ref, float *value);
/* Whether `ref` is a constant of any type that equals `value`; true is 1. */
bool bl_equals(const bl_graph *g, bl_ref ref, float value);

bl_ref bl_op1(bl_graph *g, bl_op op, bl_ref a);
bl_ref bl_op2(bl_graph *g, bl_op op, bl_ref a, bl_ref b);
bl_ref bl_op3(bl_graph *g, bl_op op, bl_ref a, bl_ref b, bl_ref c);
bl_ref bl_select(bl_graph *g, bl_ref condition, bl_ref if_true, bl_ref if_false);
bl_ref bl_dot(bl_graph *g, const bl_ref *a, const bl_ref *b, uint32_t count);
bl_ref bl_derivative_of(bl_graph *g, bl_op axis, bl_derivative kind, bl_ref value);

#define BL_BINARY(name, op)                                                                        \
    static inline bl_ref name(bl_graph *g, bl_ref a, bl_ref b) {                                   \
        return bl_op2(g, op, a, b);                                                                \
    }
BL_BINARY(bl_add, BL_ADD)
BL_BINARY(bl_sub, BL_SUB)
BL_BINARY(bl_mul, BL_MUL)
BL_BINARY(bl_div, BL_DIV)
BL_BINARY(bl_min, BL_MIN)
BL_BINARY(bl_max, BL_MAX)
BL_BINARY(bl_less, BL_LT)
BL_BINARY(bl_and, BL_AND)
BL_BINARY(bl_or, BL_OR)
#undef BL_BINARY

static inline bl_ref bl_not(bl_graph *g, bl_ref a) {
    return bl_op1(g, BL_NOT, a);
}
static inline bl_ref bl_neg(bl_graph *g, bl_ref a) {
    return bl_op1(g, BL_NEG, a);
}
static inline bl_ref bl_abs(bl_graph *g, bl_ref a) {
    return bl_op1(g, BL_ABS, a);
}
static inline bl_ref bl_square(bl_graph *g, bl_ref a) {
    return bl_mul(g, a, a);
}
static inline bl_ref bl_scale(bl_graph *g, bl_ref a, float factor) {
    return bl_mul(g, a, bl_float(g, factor));
}
static inline bl_ref bl_offset(bl_graph *g, bl_ref a, float term) {
    return bl_add(g, a, bl_float(g, term));
}
/* 1 - a */
static inline bl_ref bl_complement(bl_graph *g, bl_ref a) {
    return bl_sub(g, bl_float(g, 1), a);
}
/* a * b + c */
static inline bl_ref bl_mad(bl_graph *g, bl_ref a, bl_ref b, bl_ref c) {
    return bl_add(g, bl_mul(g, a, b), c);
}
static inline bl_ref bl_lerp(bl_graph *g, bl_ref from, bl_ref to, bl_ref t) {
    return from == to ? from : bl_mad(g, bl_sub(g, to, from), t, from);
}
static inline bl_ref bl_clamp(bl_graph *g, bl_ref a, float low, float high) {
    return bl_min(g, bl_max(g, a, bl_float(g, low)), bl_float(g, high));
}
/* Under fast maths this tells huge numbers and no NaN: see rules/footprint/domain.h. */
static inline bl_ref bl_is_finite(bl_graph *g, bl_ref a) {
    return bl_less(g, bl_abs(g, a), bl_float(g, 1e30f));
}
/* `a`, unless it is NaN or infinite. */
static inline bl_ref bl_finite_or(bl_graph *g, bl_ref a, bl_ref otherwise) {
    return bl_select(g, bl_is_finite(g, a), a, otherwise);
}
/* 1 where the condition holds, else 0 */
static inline bl_ref bl_indicator(bl_graph *g, bl_ref condition) {
    return bl_select(g, condition, bl_float(g, 1), bl_float(g, 0));
}
/* Whether the condition holds in any lane of the subgroup. Helper lanes need not take part. */
static inline bl_ref bl_any_lane(bl_graph *g, bl_ref condition) {
    return bl_make(g, BL_ANY, BL_BOOL, 0, &condition, 1);
}
/* The condition. What only one side of a select on it reads is written under a real branch.
 * Derivatives stay outside that, unless the condition reads nothing but uniforms. */
static inline bl_ref bl_branch_on(bl_graph *g, bl_ref condition) {
    return bl_make(g, BL_BRANCH, BL_BOOL, 0, &condition, 1);
}
/* The same, for a condition that few pixels meet. Text works out the other side first, for all. */
static inline bl_ref bl_rarely(bl_graph *g, bl_ref condition) {
    bl_ref test = bl_branch_on(g, condition);
    g->nodes.at[test]->is_rare = g->target.is_text && bl_at(g, test)->op == BL_BRANCH;
    return test;
}
/* A boolean's indicator; any other value as it is */
static inline bl_ref bl_as_number(bl_graph *g, bl_ref value) {
    return bl_at(g, value)->type == BL_BOOL ? bl_indicator(g, value) : value;
}

#endif
