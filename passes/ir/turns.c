#include "ir/turns.h"

#include "ir/build.h"
#include "ir/cost.h"

enum {
    MOST_TURNS = 4096,
    AS_GOOD_AS_ENDLESS = 1 << 20, /* turns: such a loop counts on its break */
    DEEPEST_TEST = 16
};

/* A loop, and the one that it is a copy of. */
typedef struct copying {
    bl_graph *g;
    bl_loop loop;
    const bl_loop *original; /* NULL if anything that varies may have moved */
} copying;

static bool is_uniform(const bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (!n->varies) return true;
    return n->op == BL_SELECT && depth && is_uniform(g, n->args[1], depth - 1) &&
           is_uniform(g, n->args[2], depth - 1);
}

/* Whether the variable goes by even steps from a start that the copy has not moved. */
static bool is_counter(const copying *c, uint32_t var) {
    const bl_graph *g = c->g;
    const bl_node *next = bl_at(g, c->loop.next[var]);
    bool adds = next->op == BL_IADD || next->op == BL_ADD;
    if (!adds && next->op != BL_ISUB && next->op != BL_SUB) return false;
    bool is_second = adds && next->args[1] == c->loop.vars[var];
    if (next->args[is_second] != c->loop.vars[var] || bl_at(g, next->args[!is_second])->varies)
        return false;
    return is_uniform(g, c->loop.first[var], DEEPEST_TEST / 4) ||
           (c->original &&
            bl_at(g, c->loop.first[var])->hash == bl_at(g, c->original->first[var])->hash);
}

static bool is_fixed_end(const copying *c, bl_ref end) {
    const bl_graph *g = c->g;
    if (is_uniform(g, end, DEEPEST_TEST / 4)) return true;
    return c->original && !(bl_at(g, end)->loops >> c->loop.depth) &&
           bl_at(g, c->loop.again)->hash == bl_at(g, c->original->again)->hash;
}

/* Whether one of the conditions for another turn is that a counter has not passed its end. */
static bool tests_a_counter(const copying *c, bl_ref again, int depth) {
    const bl_node *test = bl_at(c->g, again);
    if (test->op == BL_AND)
        return depth && (tests_a_counter(c, test->args[0], depth - 1) ||
                         tests_a_counter(c, test->args[1], depth - 1));
    if (test->op == BL_NOT) test = bl_at(c->g, test->args[0]);
    if (test->op != BL_SLT && test->op != BL_ULT && test->op != BL_LT && test->op != BL_LE)
        return false;
    for (uint32_t var = 0; var < c->loop.var_count; var++)
        for (int k = 0; k < 2; k++)
            if ((test->args[k] == c->loop.vars[var] || test->args[k] == c->loop.next[var]) &&
                is_counter(c, var) && is_fixed_end(c, test->args[!k]))
                return true;
    return false;
}

static bool ends_by_count(bl_graph *g, bl_ref loop, const bl_loop *original) {
    copying c = {g, bl_loop_of(g, loop), original};
    if (bl_equals(g, c.loop.again, 0)) return true;
    if (!tests_a_counter(&c, c.loop.again, DEEPEST_TEST)) return false;
    return bl_counted_turns(g, loop) < AS_GOOD_AS_ENDLESS;
}

bool bl_may_be_cut_short(bl_graph *g, bl_ref loop) {
    return !ends_by_count(g, loop, NULL);
}

bl_ref bl_was_cut_short(bl_graph *g, bl_ref copy) {
    bl_ref condition = bl_map_get(&g->cut_short, copy);
    return condition ? condition : bl_bool(g, false);
}

static bl_refs list_of(bl_graph *g, const bl_ref *refs, uint32_t count) {
    bl_refs list = {0};
    for (uint32_t i = 0; i < count; i++) BL_PUSH(g->arena, list, refs[i]);
    return list;
}

/* The loop, which now also stops where `is_cut` holds, and with `counts` after the most turns. Its
 * counter runs down, so that no estimate of cost takes the limit for the loop's length. */
static bl_ref with_limit(bl_graph *g, bl_loop loop, bl_ref is_cut, bool counts) {
    bl_refs vars = list_of(g, loop.vars, loop.var_count);
    bl_refs first = list_of(g, loop.first, loop.var_count);
    bl_refs next = list_of(g, loop.next, loop.var_count);
    bl_refs results = list_of(g, loop.results, loop.result_count);
    if (counts) {
        bl_ref left = bl_loop_var(g, BL_INT, loop.depth);
        BL_PUSH(g->arena, vars, left);
        BL_PUSH(g->arena, first, bl_int(g, MOST_TURNS));
        BL_PUSH(g->arena, next, bl_op2(g, BL_ISUB, left, bl_int(g, 1)));
        bl_ref has_more = bl_op2(g, BL_SLT, bl_int(g, 0), left);
        loop.again = bl_and(g, loop.again, bl_and(g, has_more, bl_not(g, is_cut)));
        is_cut = bl_or(g, is_cut, bl_not(g, has_more));
    } else {
        loop.again = bl_and(g, loop.again, bl_not(g, is_cut));
    }
    BL_PUSH(g->arena, results, is_cut);
    bl_ref limited = bl_make_loop(g, &(bl_loop){loop.again, vars.at, first.at, next.at, results.at,
                                                vars.count, results.count, loop.depth});
    bl_map_set(g->arena, &g->cut_short, limited, bl_loop_result(g, limited, loop.result_count));
    return limited;
}

bl_ref bl_remake_loop(bl_graph *g, bl_ref loop, const bl_ref *args) {
    const bl_node *n = bl_at(g, loop);
    bl_ref copy = bl_intern(g, n->op, n->type, n->imm, args, n->count);
    bl_ref inner_is_cut = bl_bool(g, false);
    bl_refs body = g->cut_short.count ? bl_loop_body(g, copy) : (bl_refs){0};
    for (uint32_t i = 0; i < body.count; i++)
        inner_is_cut = bl_or(g, inner_is_cut, bl_was_cut_short(g, body.at[i]));
    bl_loop original = bl_loop_of(g, loop);
    bool ends = ends_by_count(g, copy, &original);
    if (ends && bl_equals(g, inner_is_cut, 0)) return copy;
    return with_limit(g, bl_loop_of(g, copy), inner_is_cut, !ends);
}
