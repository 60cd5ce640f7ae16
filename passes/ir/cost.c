#include "ir/cost.h"

enum { LOOKUP_COST = 16, OTHER_COST = 8, GUESSED_TURNS = 12 };

uint32_t bl_node_cost(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    if (n->op == BL_DOT) return n->count / 2;
    if (n->op == BL_DIV && !bl_at(g, n->args[1])->varies) return 1;
    if (n->op != BL_OPAQUE) return bl_op_about(n->op)->cost;
    switch (bl_recipe_of(g, ref)->kind) {
    case BL_RECIPE_HANDLE: return 0;
    case BL_RECIPE_LOAD: return n->varies ? OTHER_COST : 0;
    case BL_RECIPE_SMOOTH:
    case BL_RECIPE_OTHER: return OTHER_COST;
    default: return LOOKUP_COST;
    }
}

float bl_cone_cost(const bl_graph *g, bl_refs cone) {
    float total = 0;
    for (uint32_t i = 0; i < cone.count; i++) {
        float cost = (float)bl_node_cost(g, cone.at[i]);
        for (uint32_t loops = bl_at(g, cone.at[i])->loops >> 1; loops; loops >>= 1)
            cost *= GUESSED_TURNS;
        total += cost;
    }
    return total;
}

float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count) {
    return bl_cone_cost(g, bl_cone(g, roots, count, NULL, NULL));
}
