/* Foresees the loop and the branch that each node will be written in. The sides of selects form a
 * tree, and a node belongs to the deepest that all its readers are under. */
#include "ir/write/vectors.h"

typedef struct side {
    uint32_t parent, depth, cost;
    bool is_promised, is_uniform;
    bl_ref condition;
    bool holds;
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
    side s = {parent,      t->sides.at[parent].depth + 1,  0,
              is_promised, is_promised && !test->diverges, condition,
              holds};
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
        int holds = bl_branch_of_operand(&choice, i);
        uint32_t reader =
            holds < 0 ? homes[ref].side : side_under(t, around, choice.condition, holds);
        bl_ref loop =
            loop_around(t->g, homes, n->op == BL_LOOP ? ref : homes[ref].loop, n->args[i]);
        home->loop = home->side && home->loop != loop ? n->args[i] : loop;
        home->side = common_side(t, home->side, reader);
    }
}

static bl_home *plant(tree *t, bl_refs roots) {
    bl_home *homes = BL_NEW(t->g->arena, bl_home, t->g->nodes.count);
    for (int i = 0; i < 2; i++)
        BL_PUSH(t->g->arena, t->sides, (side){.is_promised = true, .is_uniform = true});
    for (uint32_t i = 0; i < roots.count; i++) homes[roots.at[i]].side = 1;
    return homes;
}

static bool is_no_conjunction(const void *graph, bl_ref ref) {
    return bl_at(graph, ref)->op != BL_AND;
}

static bool is_term_of(bl_graph *g, bl_ref conjunction, bl_ref term) {
    bl_refs parts = bl_cone(g, &conjunction, 1, is_no_conjunction, g);
    for (uint32_t i = 0; i < parts.count; i++)
        if (bl_at(g, parts.at[i])->args[0] == term || bl_at(g, parts.at[i])->args[1] == term)
            return true;
    return conjunction == term;
}

/* Those of the source's conditions for a lookup that all its readers are still under. */
static bl_ref guard_of(const tree *t, bl_ref lookup, uint32_t at) {
    bl_graph *g = t->g;
    const bl_node *n = bl_at(g, lookup);
    if (at == 1) return n->args[0];
    const side *s = &t->sides.at[at];
    bl_ref outer = guard_of(t, lookup, s->parent);
    bl_ref term = s->holds ? s->condition : bl_not(g, s->condition);
    bool fits = bl_at(g, term)->varies && !(bl_at(g, term)->loops & ~n->loops);
    return fits && is_term_of(g, n->reached_if, term) ? bl_and(g, outer, term) : outer;
}

/* The guard is changed in place, as no copy would be ready before the conditions that it reads. */
void bl_restore_guards(bl_graph *g, bl_refs roots) {
    enum { DEEPEST_SIDE = 64 };
    bl_refs cone = bl_cone(g, roots.at, roots.count, NULL, NULL);
    tree t = {.g = g};
    bl_home *homes = plant(&t, roots);
    for (uint32_t at = cone.count; at-- > 0;) {
        bl_ref ref = cone.at[at];
        bl_node *n = g->nodes.at[ref];
        bool may_guard = n->reached_if && !bl_at(g, n->args[0])->varies &&
                         t.sides.at[homes[ref].side].depth <= DEEPEST_SIDE;
        bl_ref guard = may_guard ? guard_of(&t, ref, homes[ref].side) : 0;
        n->reached_if = guard && guard != n->args[0] ? guard : 0;
        if (n->uses_quad && !n->reached_if) homes[ref].side = 1;
        note_readers(&t, homes, ref);
        if (n->reached_if) ((bl_ref *)n->args)[0] = guard;
    }
}

bl_home *bl_find_homes(bl_graph *g, bl_refs roots, bl_refs cone) {
    tree t = {.g = g};
    bl_home *homes = plant(&t, roots);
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
