/* Where a load or a lookup may run.
 *
 * The graph has no control flow, so each carries a guard. That is the whole condition under which
 * the shader reaches it, unless it is on the short lists here of what is safe more widely. */
#include "ir/lift/lifter.h"

static bl_ref unless_discarded(bl_lifter *l) {
    return bl_and(l->g, l->now.path->whole, bl_not(l->g, l->discarded));
}

/* A demoted invocation runs on, and its neighbours' derivatives read what it loads. */
static bl_ref whole_test(bl_lifter *l) {
    return l->kills ? unless_discarded(l) : l->now.path->whole;
}

/* What follows from a condition, or from its negation, and is the same over the pixel. */
static bl_ref uniform_part(bl_lifter *l, bl_ref condition, bool holds, int depth) {
    enum { DEEPEST = 200 };
    bl_graph *g = l->g;
    const bl_node *n = bl_at(g, condition);
    if (!n->varies) return holds ? condition : bl_not(g, condition);
    if (depth > DEEPEST) return holds ? condition : bl_not(g, condition);
    if (n->op == BL_NOT) return uniform_part(l, n->args[0], !holds, depth + 1);
    if (n->op != BL_AND && n->op != BL_OR) return bl_bool(g, true);
    bl_ref part = bl_map_get(&l->uniform_parts, 2 * condition + holds);
    if (part) return part;
    bl_ref a = uniform_part(l, n->args[0], holds, depth + 1);
    bl_ref b = uniform_part(l, n->args[1], holds, depth + 1);
    part = (n->op == BL_AND) == holds ? bl_and(g, a, b) : bl_or(g, a, b);
    bl_map_set(l->arena, &l->uniform_parts, 2 * condition + holds, part);
    return part;
}

static bool is_constant(const bl_lifter *l, const bl_ref *indices, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (bl_at(l->g, indices[i])->op != BL_CONST) return false;
    return true;
}

/* Whether the indices lead to one element that the type is known to have. */
static bool is_in_range(const bl_lifter *l, uint32_t variable, const bl_ref *indices,
                        uint32_t count) {
    uint32_t type = bl_pointee(l->m, bl_definition(l->m, variable)->type);
    for (uint32_t i = 0; i < count; i++) {
        const bl_node *index = bl_at(l->g, indices[i]);
        uint32_t length = bl_child_count(l->m, type);
        if (index->op != BL_CONST || index->imm >= length || length == BL_MAX_SCALARS) return false;
        type = bl_child_type(l->m, type, index->imm);
    }
    return true;
}

bl_guard bl_load_guard(bl_lifter *l, const bl_pointer *p) {
    bl_ref always = bl_bool(l->g, true);
    bool is_safe = is_in_range(l, p->variable, p->indices.at, p->indices.count) &&
                   !bl_is_descriptor_array(l->m, bl_definition(l->m, p->variable));
    return (bl_guard){is_safe ? always : whole_test(l),
                      is_constant(l, p->indices.at, p->indices.count) ? always
                                                                      : unless_discarded(l)};
}

static bool is_fixed_resource(const bl_lifter *l, bl_ref handle) {
    const bl_node *n = bl_at(l->g, handle);
    if (n->op != BL_OPAQUE) return n->op == BL_GLOBAL;
    if (bl_recipe_of(l->g, handle)->opcode == SpvOpAccessChain)
        return is_in_range(l, bl_at(l->g, n->args[1])->imm, n->args + 2, n->count - 2);
    for (uint32_t i = 1; i < n->count; i++)
        if (!is_fixed_resource(l, n->args[i])) return false;
    return true;
}

/* A texture that is bound may be filtered or measured anywhere, and only something uniform can
 * tell whether it is. */
bl_guard bl_instruction_guard(bl_lifter *l, bl_recipe_kind kind, bl_ref handle) {
    bl_ref always = bl_bool(l->g, true);
    if (!handle || kind == BL_RECIPE_HANDLE) return (bl_guard){always, always};
    if (kind == BL_RECIPE_FETCH) return (bl_guard){whole_test(l), unless_discarded(l)};
    bl_guard guard = {whole_test(l), always};
    if (is_fixed_resource(l, handle))
        guard.test = kind == BL_RECIPE_LOAD ? always : uniform_part(l, guard.test, true, 0);
    if (kind == BL_RECIPE_IMPLICIT || kind == BL_RECIPE_FILTERED)
        guard.key = bl_at(l->g, handle)->varies ? unless_discarded(l) : l->now.path->uniform;
    return guard;
}
