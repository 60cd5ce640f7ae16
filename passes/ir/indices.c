#include "ir/indices.h"

#include "ir/build.h"
#include "ir/module.h"

enum { VARIABLE = 1, FIRST_INDEX, DEEPEST_LIMIT = 6 };

/* Whether the shader itself confines an index, wherever it is worked out: it is wrapped, or read
 * from memory. */
static bool is_confined(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (!n->varies) return depth > 0;
    switch (n->op) {
    case BL_IAND:
    case BL_UMOD:
    case BL_PART:
    case BL_LOOP_VAR: return true;
    case BL_IADD:
    case BL_IMUL:
    case BL_SHL:
        return depth < DEEPEST_LIMIT && is_confined(g, n->args[0], depth + 1) &&
               is_confined(g, n->args[1], depth + 1);
    default: return false;
    }
}

static bl_ref clamp_index(bl_graph *g, bl_ref index, uint32_t length) {
    bl_ref zero = bl_int(g, 0), last = bl_int(g, length - 1);
    bl_ref not_above = bl_select(g, bl_op2(g, BL_SLT, last, index), last, index);
    return bl_select(g, bl_op2(g, BL_SLT, index, zero), zero, not_above);
}

/* Fresh loop variables leave an index's hash as it was, and do not move it. */
static bl_ref remake_chain(bl_graph *g, const bl_node *n, bl_ref *args) {
    const bl_module *m = g->module;
    const bl_instruction *variable = bl_definition(m, bl_at(g, n->args[VARIABLE])->imm);
    uint32_t type = bl_pointee(m, variable->type);
    for (uint32_t i = FIRST_INDEX; i < n->count; i++) {
        const bl_node *old = bl_at(g, n->args[i]);
        uint32_t length = bl_child_count(m, type);
        bool has_moved = bl_at(g, args[i])->hash != old->hash;
        if (has_moved && length < BL_MAX_SCALARS &&
            !(i == FIRST_INDEX && bl_is_descriptor_array(m, variable)))
            args[i] = clamp_index(g, args[i], length);
        else if (has_moved && !(is_confined(g, n->args[i], 0) && is_confined(g, args[i], 0)))
            return bl_intern(g, BL_UNKNOWN, BL_HANDLE, 0, NULL, 0);
        type = bl_child_type(m, type, old->op == BL_CONST ? old->imm : 0);
    }
    return bl_intern(g, n->op, n->type, n->imm, args, n->count);
}

bl_ref bl_remake_opaque(bl_graph *g, bl_ref ref, const bl_ref *given) {
    const bl_node *n = bl_at(g, ref);
    const bl_recipe *recipe = bl_recipe_of(g, ref);
    bl_ref *args = BL_NEW(g->arena, bl_ref, n->count);
    for (uint32_t i = 0; i < n->count; i++) args[i] = given[i];
    if (recipe->opcode == SpvOpAccessChain) return remake_chain(g, n, args);
    for (uint32_t i = 1; recipe->kind != BL_RECIPE_HANDLE && i < n->count; i++) {
        const bl_node *handle = bl_at(g, args[i]);
        if (handle->type != BL_HANDLE || !handle->unknown) continue;
        if (bl_at(g, n->args[i])->loops || bl_at(g, n->args[0])->loops) break;
        args[0] = n->args[0];
        args[i] = n->args[i];
    }
    return bl_intern(g, n->op, n->type, n->imm, args, n->count);
}
