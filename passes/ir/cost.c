#include "ir/cost.h"

#include "ir/build.h"
#include "ir/evaluate.h"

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

static float number_in(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    bl_scalar bits = {.u = n->imm};
    return n->op != BL_CONST ? NAN : n->type == BL_FLOAT ? bits.f : (float)bits.i;
}

static float turns_until(const bl_graph *g, const bl_loop *loop, bl_ref again, int depth) {
    const bl_node *test = bl_at(g, again);
    if (test->op == BL_AND && depth)
        return fminf(turns_until(g, loop, test->args[0], depth - 1),
                     turns_until(g, loop, test->args[1], depth - 1));
    if (test->op == BL_NOT) test = bl_at(g, test->args[0]);
    if (test->count != 2 || test->type != BL_BOOL) return NAN;
    for (uint32_t i = 0; i < 2 * loop->var_count; i++) {
        bl_ref counter = test->args[i % 2];
        const bl_node *next = bl_at(g, loop->next[i / 2]);
        bool counts =
            (next->op == BL_IADD || next->op == BL_ADD) && next->args[0] == loop->vars[i / 2];
        if (counts && (counter == loop->vars[i / 2] || counter == loop->next[i / 2]))
            return (number_in(g, test->args[!(i % 2)]) - number_in(g, loop->first[i / 2])) /
                   number_in(g, next->args[1]);
    }
    return NAN;
}

float bl_counted_turns(const bl_graph *g, bl_ref ref) {
    enum { MAX_DEPTH = 6, MOST = 1 << 20 };
    bl_loop loop = bl_loop_of(g, ref);
    return fminf(fmaxf(turns_until(g, &loop, loop.again, MAX_DEPTH), 0), MOST);
}

/* A product nearly always fuses with the sum that reads it, and a min with the max of a clamp. */
static float fused_cost(const bl_graph *g, bl_ref ref) {
    bl_op op = bl_at(g, ref)->op;
    return op == BL_MUL || op == BL_MAX ? 0.55f : (float)bl_node_cost(g, ref);
}

float bl_whole_cost(bl_graph *g, bl_ref ref, bl_turns *turns, const void *context) {
    if (bl_at(g, ref)->op != BL_LOOP) return fused_cost(g, ref);
    bl_refs body = bl_loop_body(g, ref);
    float cost = 1;
    for (uint32_t i = 0; i < body.count; i++) cost += bl_whole_cost(g, body.at[i], turns, context);
    return fminf(cost * turns(context, ref), 1e20f);
}

typedef struct guess {
    const bl_graph *g;
    uint32_t max_turns; /* 0 for no limit */
} guess;

static float guess_turns(const void *context, bl_ref loop) {
    const guess *by = context;
    float counted = bl_counted_turns(by->g, loop);
    if (!by->max_turns) return counted > 0 ? counted : GUESSED_TURNS;
    float limit = (float)bl_turn_limit(by->max_turns, bl_loop_of(by->g, loop).depth);
    return counted > 0 ? fminf(counted, limit) : limit;
}

float bl_work(bl_graph *g, bl_refs roots, uint32_t max_turns) {
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    float total = 0;
    for (uint32_t i = 0; i < cone.count; i++)
        if (!bl_at(g, cone.at[i])->loops)
            total += bl_whole_cost(g, cone.at[i], guess_turns, &(guess){g, max_turns});
    return total;
}

float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count) {
    return bl_work(g, (bl_refs){(bl_ref *)roots, count, 0}, 0);
}
