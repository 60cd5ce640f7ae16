#include "analysis/linearity.h"

/* A choice on a kink is a curve, whatever its sides are. */
static bool is_bent(const bl_facts *f, const bl_node *n) {
    return n->op == BL_SELECT && bl_kind_of(f, n->args[0]) == BL_KIND_KINK &&
           bl_is(f, n->args[0], BL_ROUGH);
}

bool bl_is_linear(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool rough[8] = {0};
    if (n->op < BL_SELECT || is_bent(f, n)) return false;
    for (uint32_t i = 0; i < n->count; i++) rough[i] = bl_is(f, n->args[i], BL_ROUGH);
    switch (n->op) {
    case BL_ADD:
    case BL_SUB:
    case BL_NEG:
    case BL_NOT: return true;
    case BL_DIV: return !rough[1];
    case BL_SELECT: return n->type != BL_INT && (!rough[0] || (!rough[1] && !rough[2]));
    case BL_MIX: return !rough[2] || (!rough[0] && !rough[1]);
    case BL_MUL:
    case BL_AND:
    case BL_OR:
    case BL_DOT:
        for (uint32_t i = 0; i < n->count / 2; i++)
            if (rough[i] && rough[n->count / 2 + i]) return false;
        return true;
    case BL_MIN:
    case BL_MAX: {
        bl_range x = bl_range_of(f, n->args[rough[1]]), limit = bl_range_of(f, n->args[!rough[1]]);
        return rough[0] != rough[1] &&
               (n->op == BL_MIN ? x.high <= limit.low : x.low >= limit.high);
    }
    default: return false;
    }
}

bool bl_is_multilinear_or_bound(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    bool is_arithmetic =
        n->op >= BL_SELECT && n->op <= BL_MAX && n->op != BL_ABS && n->type != BL_INT;
    return (is_arithmetic || n->op == BL_AND || n->op == BL_OR) && !bl_is_cause(f, ref) &&
           !is_bent(f, n);
}

static bool is_light(const void *facts, bl_ref ref) {
    const bl_facts *f = facts;
    const bl_node *n = bl_at(f->g, ref);
    bool is_cosine = n->op == BL_DOT && n->count == 6 && !bl_is_sum_of_squares(n) &&
                     (bl_is_direction(f->g, n->args[0]) || bl_is_direction(f->g, n->args[3]));
    return is_cosine || bl_is_direction(f->g, ref) || bl_is_highlight(f, ref);
}

bool bl_is_lighting(const bl_facts *f, bl_ref ref) {
    bl_refs cone = bl_cone(f->g, &ref, 1, is_light, f);
    for (uint32_t i = 0; i < cone.count; i++) {
        bl_op op = bl_at(f->g, cone.at[i])->op;
        if (op < BL_SELECT && op != BL_CONST) return false;
    }
    return true;
}
