/* Recognises the small forms that rules ask about: affine maps, clamps and highlights. */
#include "analysis/facts.h"
#include "ir/build.h"

enum { MAX_STEPS = 16, LEAST_SHININESS = 6 };

/* Rewrites `form` in terms of an operand of its base, if that is the only one that varies. */
static bool step(const bl_facts *f, bl_affine *form) {
    bl_graph *g = f->g;
    const bl_node *n = bl_at(g, form->base);
    if (n->op < BL_ADD || n->op > BL_MIX || !bl_is(f, form->base, BL_VARIES)) return false;
    uint32_t at = 0, varying = 0;
    for (uint32_t i = 0; i < n->count; i++)
        if (bl_is(f, n->args[i], BL_VARIES)) at = i, varying++;
    if (varying != 1 || (n->op == BL_DIV && at) || (n->op == BL_MIX && at != 2)) return false;
    bl_ref other = n->args[!at && n->count > 1], scale = form->scale, added = bl_float(g, 0);
    switch (n->op) {
    case BL_ADD: added = other; break;
    case BL_SUB:
        added = at ? other : bl_neg(g, other);
        if (at) scale = bl_neg(g, scale);
        break;
    case BL_MUL: scale = bl_mul(g, scale, other); break;
    case BL_DIV: scale = bl_div(g, scale, other); break;
    case BL_NEG: scale = bl_neg(g, scale); break;
    default: added = n->args[0]; scale = bl_mul(g, scale, bl_sub(g, n->args[1], n->args[0]));
    }
    *form = (bl_affine){n->args[at], scale, bl_mad(g, form->scale, added, form->offset)};
    return true;
}

bl_affine bl_affine_of(const bl_facts *f, bl_ref ref) {
    bl_affine form = {ref, bl_float(f->g, 1), bl_float(f->g, 0)};
    for (int i = 0; i < MAX_STEPS && step(f, &form); i++) continue;
    return form;
}

bl_affine bl_fixed_affine_of(const bl_facts *f, bl_ref ref) {
    bl_affine form = {ref, bl_float(f->g, 1), bl_float(f->g, 0)}, next = form;
    for (int i = 0; i < MAX_STEPS && step(f, &next) && bl_is_float(f->g, next.scale, NULL); i++)
        form = next;
    return form;
}

static bool has_constant_bound(const bl_graph *g, bl_ref ref, bl_op op, bl_ref *x, float *bound) {
    const bl_node *n = bl_at(g, ref);
    for (uint32_t i = 0; n->op == op && i < 2; i++) {
        *x = n->args[1 - i];
        if (bl_is_float(g, n->args[i], bound)) return true;
    }
    return false;
}

bool bl_is_clamp(const bl_graph *g, bl_ref ref, bl_ref *x, bl_range *bounds) {
    bl_ref inner;
    bool found = (has_constant_bound(g, ref, BL_MIN, &inner, &bounds->high) &&
                  has_constant_bound(g, inner, BL_MAX, x, &bounds->low)) ||
                 (has_constant_bound(g, ref, BL_MAX, &inner, &bounds->low) &&
                  has_constant_bound(g, inner, BL_MIN, x, &bounds->high));
    return found && bounds->low < bounds->high;
}

bool bl_is_sum_of_squares(const bl_node *n) {
    for (uint32_t i = 0; i < n->count / 2; i++)
        if (n->args[i] != n->args[n->count / 2 + i]) return false;
    return n->op == BL_DOT;
}

bl_ref bl_unbounded(const bl_graph *g, bl_ref ref) {
    bl_ref inner;
    float bound;
    while (has_constant_bound(g, ref, BL_MIN, &inner, &bound) ||
           has_constant_bound(g, ref, BL_MAX, &inner, &bound))
        ref = inner;
    return ref;
}

/* The dot product under any constant bounds on `ref`, or NULL. */
static const bl_node *bounded_dot(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, bl_unbounded(g, ref));
    return n->op == BL_DOT ? n : NULL;
}

bool bl_is_highlight(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_POW && !bl_is(f, n->args[1], BL_ROUGH) &&
           bl_range_of(f, n->args[1]).high >= LEAST_SHININESS && bounded_dot(f->g, n->args[0]);
}

static bool is_facing_test(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    for (uint32_t i = 0; (n->op == BL_LT || n->op == BL_LE) && i < 2; i++) {
        const bl_node *dot = bounded_dot(g, n->args[i]);
        if (dot && dot->count == 6 && bl_equals(g, n->args[1 - i], 0)) return true;
    }
    return false;
}

bool bl_is_terminator(const bl_facts *f, bl_ref ref) {
    const bl_ref *args = bl_at(f->g, ref)->args;
    return is_facing_test(f->g, ref) && bl_is(f, args[bl_equals(f->g, args[0], 0)], BL_FACTOR);
}
