#include "ir/cost.h"

#include <math.h>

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

/* The turns of a loop that counts up in constant steps to a constant, at most; else 0. */
static float counted_turns(const bl_graph *g, bl_ref again) {
    const bl_node *test = bl_at(g, again);
    if (test->op == BL_AND)
        return fmaxf(counted_turns(g, test->args[0]), counted_turns(g, test->args[1]));
    if (test->op != BL_SLT) return 0;
    const bl_node *next = bl_at(g, test->args[0]), *end = bl_at(g, test->args[1]);
    if (end->op == BL_SELECT) end = bl_at(g, end->args[1]);
    if (next->op != BL_IADD || end->op != BL_CONST) return 0;
    const bl_node *step = bl_at(g, next->args[1]);
    return step->op == BL_CONST && step->imm ? (float)end->imm / (float)step->imm : 0;
}

float bl_sample_turns(const bl_graph *g, bl_refs cone) {
    float most = 0;
    for (uint32_t i = 0; i < cone.count; i++)
        if (bl_at(g, cone.at[i])->op == BL_LOOP && !bl_loop_of(g, cone.at[i]).depth)
            most = fmaxf(most, counted_turns(g, bl_loop_of(g, cone.at[i]).again));
    return most > 0 ? most : GUESSED_TURNS;
}

float bl_cost_in_loops(const bl_graph *g, bl_ref ref, float sample_turns) {
    uint32_t loops = bl_at(g, ref)->loops;
    float cost = (float)bl_node_cost(g, ref) * (loops & 1 ? sample_turns : 1);
    while (loops >>= 1) cost *= GUESSED_TURNS;
    return cost;
}

float bl_cone_cost(const bl_graph *g, bl_refs cone) {
    float total = 0, turns = bl_sample_turns(g, cone);
    for (uint32_t i = 0; i < cone.count; i++) total += bl_cost_in_loops(g, cone.at[i], turns);
    return total;
}

float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count) {
    return bl_cone_cost(g, bl_cone(g, roots, count, NULL, NULL));
}
