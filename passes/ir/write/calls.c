/* The graph calls a builtin once for each of its results. Text gets one function that gives them
 * all as a vector, where the shader reads every one and they take the same parameters. */
#include "ir/write/writer.h"

#include <string.h>

static bool can_join(const bl_graph *g, uint32_t first, const bool *is_called) {
    const bl_helper *all = &g->helpers.at[first];
    for (uint32_t i = 0; i < all->result_count; i++)
        if (!is_called[first + i] || bl_at(g, all[i].result)->type != BL_FLOAT ||
            !all->params.count || all[i].params.count != all->params.count ||
            memcmp(all[i].params.at, all->params.at, all->params.count * sizeof(bl_ref)) != 0)
            return false;
    return all->result_count > 1;
}

/* Calls with equal arguments become one node when their forms are lowered. */
static bl_form *joint_call(bl_graph *g, bl_ref *call) {
    const bl_node *n = bl_at(g, *call);
    const bl_helper *helper = &g->helpers.at[n->imm];
    bl_operand *operands = BL_NEW(g->arena, bl_operand, n->count + 1);
    bl_ref *args = BL_NEW(g->arena, bl_ref, n->count);
    operands[0].word = n->imm - helper->lane;
    for (uint32_t i = 0; i < n->count; i++) {
        args[i] = n->args[i];
        operands[i + 1].type = bl_plain_type(bl_at(g, args[i])->type, 1, 1);
    }
    bl_recipe recipe = {.kind = BL_RECIPE_SMOOTH,
                        .opcode = BL_JOINT_CALL,
                        .type = bl_plain_type(BL_FLOAT, helper->result_count, 1),
                        .operands = operands,
                        .count = n->count + 1};
    bl_form *form = BL_NEW(g->arena, bl_form, 1);
    *form = (bl_form){.recipe = bl_intern_recipe(g, &recipe),
                      .operands = args,
                      .results = call,
                      .operand_count = n->count,
                      .result_count = 1};
    return form;
}

static const bl_form_result *form_of(const void *forms, bl_ref ref) {
    const bl_form_result *result = (const bl_form_result *)forms + ref;
    return result->form ? result : NULL;
}

bl_refs bl_join_calls(bl_graph *g, bl_refs roots, bl_layout *layout) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    bool *is_called = BL_NEW(g->arena, bool, g->helpers.count);
    bl_form_result *forms = BL_NEW(g->arena, bl_form_result, g->nodes.count);
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(g, cone.at[i])->op == BL_CALL) is_called[bl_at(g, cone.at[i])->imm] = true;
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        if (n->op != BL_CALL) continue;
        uint32_t lane = g->helpers.at[n->imm].lane;
        if (!can_join(g, n->imm - lane, is_called)) continue;
        forms[cone.at[i]] = (bl_form_result){joint_call(g, &cone.at[i]), lane, NULL};
        bl_map_set(g->arena, &layout->is_joint, n->imm - lane, 1);
    }
    return bl_lower(g, roots, form_of, forms, NULL);
}
