/* Foresees the loop and the branch that each node will be written in. The sides of selects form a
 * tree, and a node belongs to the deepest that all its readers are under. */
#include "ir/write/vectors.h"

typedef struct side {
    uint32_t parent, depth, cost;
    bool is_promised, is_uniform;
} side;

typedef struct tree {
    bl_graph *g;
    BL_LIST(side) sides; /* 1 is the whole function */
    bl_map by_key;
} tree;

static uint32_t side_under(tree *t, uint32_t parent, bl_ref condition, bool holds) {
    uint32_t key = (uint32_t)(bl_hash(bl_hash(parent, bl_at(t->g, condition)->hash), holds) >> 34);
    uint32_t found = bl_map_get(&t->by_key, key);
    if (found && t->sides.at[found].parent == parent) return found;
    const bl_node *test = bl_at(t->g, condition);
    bool is_promised = test->op == BL_BRANCH;
    side s = {parent, t->sides.at[parent].depth + 1, 0, is_promised,
              is_promised && !test->diverges};
    BL_PUSH(t->g->arena, t->sides, s);
    bl_map_set(t->g->arena, &t->by_key, key, t->sides.count - 1);
    return t->sides.count - 1;
}

static uint32_t common_side(const tree *t, uint32_t a, uint32_t b) {
    while (a && a != b) {
        if (t->sides.at[a].depth > t->sides.at[b].depth)
            a = t->sides.at[a].parent;
        else
            b = t->sides.at[b].parent;
    }
    return b;
}

static uint32_t promised_side(const tree *t, uint32_t at) {
    while (!t->sides.at[at].is_promised) at = t->sides.at[at].parent;
    return at;
}

/* The innermost of `loop` and those around it that the node reads a variable of. */
static bl_ref loop_around(const bl_graph *g, const bl_home *homes, bl_ref loop, bl_ref ref) {
    while (loop && bl_at(g, loop)->op == BL_LOOP && homes[loop].loop != loop &&
           !(bl_at(g, ref)->loops >> bl_loop_of(g, loop).depth))
        loop = homes[loop].loop;
    if (!bl_at(g, ref)->loops) return 0;
    return loop && homes[loop].loop != loop ? loop : ref;
}

static void note_readers(tree *t, bl_home *homes, bl_ref ref) {
    const bl_node *n = bl_at(t->g, ref);
    bl_choice_of choice = bl_choice_in(t->g, ref);
    uint32_t around = homes[ref].side;
    if (bl_is_promise(t->g, ref)) around = promised_side(t, around); /* it may be raised */
    for (uint32_t i = 0; i < n->count; i++) {
        bl_home *home = &homes[n->args[i]];
        int holds = bl_side_of_operand(&choice, i);
        uint32_t reader =
            holds < 0 ? homes[ref].side : side_under(t, around, choice.condition, holds);
        bl_ref loop =
            loop_around(t->g, homes, n->op == BL_LOOP ? ref : homes[ref].loop, n->args[i]);
        home->loop = home->side && home->loop != loop ? n->args[i] : loop;
        home->side = common_side(t, home->side, reader);
    }
}

bl_home *bl_find_homes(bl_graph *g, bl_refs roots, bl_refs cone) {
    bl_home *homes = BL_NEW(g->arena, bl_home, g->nodes.count);
    tree t = {.g = g};
    for (int i = 0; i < 2; i++) BL_PUSH(g->arena, t.sides, (side){0, 0, 0, true, true});
    for (uint32_t i = 0; i < roots.count; i++) homes[roots.at[i]].side = 1;
    for (uint32_t at = cone.count; at-- > 0;) {
        bl_ref ref = cone.at[at];
        uint32_t *own = &homes[ref].side;
        while (bl_at(g, ref)->uses_quad && !t.sides.at[*own].is_uniform)
            *own = t.sides.at[*own].parent;
        t.sides.at[*own].cost +=
            bl_written_cost(g, ref) * (bl_at(g, ref)->loops ? BL_TURNS_GUESSED : 1);
        note_readers(&t, homes, ref);
    }
    for (uint32_t i = t.sides.count; i-- > 2;)
        t.sides.at[t.sides.at[i].parent].cost += t.sides.at[i].cost;
    for (uint32_t at = 0; at < cone.count; at++) {
        uint32_t *own = &homes[cone.at[at]].side;
        while (!t.sides.at[*own].is_promised && t.sides.at[*own].cost < BL_BRANCH_WORTH)
            *own = t.sides.at[*own].parent;
    }
    return homes;
}
