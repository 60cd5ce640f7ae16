/* Puts each loop in the one shape that the writer knows:
 *
 *     for (counter = first; test; counter += step) {      or `for (;;)`
 *         if (!again) { variables = results; break; }
 *         variables = next;
 *     }
 *
 * Result i is then what variable i holds after the loop, and one more result is the test, or true.
 * The counter is variable 0, and is not read afterwards. With a constant bound, that is the only
 * loop that WebGL 1 allows, and the one that drivers unroll. */
#include "ir/write/writer.h"

typedef struct shaping {
    bl_graph *g;
    bl_loop loop;
    bl_ref counter, step; /* the variable, and its next value; 0 if the loop is not counted */
    bl_ref test;          /* of the counter, before each turn */
    bl_ref tested;        /* the same, if the loop's own code has it; else 0 */
    bl_ref again;
    bl_refs vars, first, next, last; /* `last` is 0 until something needs a value there */
} shaping;

static bool is_invariant(const void *context, bl_ref ref) {
    const shaping *s = context;
    return !(bl_at(s->g, ref)->loops >> s->loop.depth & 1);
}

/* `ref`, with nodes of the loop replaced as `map` says. */
static bl_ref substitute(const shaping *s, bl_ref ref, bl_map *map) {
    bl_refs cone = bl_cone(s->g, &ref, 1, is_invariant, s);
    for (uint32_t i = 0; i < cone.count; i++) {
        if (bl_map_get(map, cone.at[i])) continue;
        s->g->place = bl_at(s->g, cone.at[i])->place;
        bl_map_set(s->g->arena, map, cone.at[i], bl_remake_mapped(s->g, cone.at[i], map));
    }
    return bl_mapped(map, ref);
}

static bl_map replacing(const shaping *s, bl_ref ref, bl_ref by) {
    bl_map map = {0};
    if (!ref) return map;
    bl_map_set(s->g->arena, &map, ref, by);
    const bl_node *n = bl_at(s->g, ref);
    if (n->op == BL_NOT) bl_map_set(s->g->arena, &map, n->args[0], bl_not(s->g, by));
    return map;
}

static bl_ref with(const shaping *s, bl_ref ref, bl_ref old, bl_ref by) {
    bl_map map = {0};
    bl_map_set(s->g->arena, &map, old, by);
    return substitute(s, ref, &map);
}

/* ---- Finding the counter ---- */

static bool counts(const shaping *s, uint32_t var) {
    const bl_node *next = bl_at(s->g, s->loop.next[var]);
    return (next->op == BL_IADD || next->op == BL_ISUB || next->op == BL_ADD ||
            next->op == BL_SUB) &&
           next->args[0] == s->loop.vars[var] && bl_at(s->g, next->args[1])->op == BL_CONST;
}

/* What a condition compares `value` with, if that stays the same; else 0. */
static bl_ref bound_of(const shaping *s, bl_ref condition, bl_ref value) {
    const bl_node *n = bl_at(s->g, condition);
    if (n->op == BL_NOT) n = bl_at(s->g, n->args[0]);
    if (!bl_counter_test(bl_at(s->g, condition)->op == BL_NOT, n->op, false)) return 0;
    bl_ref other = n->args[0] == value ? n->args[1] : n->args[1] == value ? n->args[0] : 0;
    return other && is_invariant(s, other) ? other : 0;
}

/* The greatest of a choice of constants; 0 if it is anything else. */
static bl_ref greatest(bl_graph *g, bl_ref ref, int depth) {
    const bl_node *n = bl_at(g, ref);
    if (n->op != BL_SELECT || !depth) return n->op == BL_CONST ? ref : 0;
    bl_ref a = greatest(g, n->args[1], depth - 1), b = greatest(g, n->args[2], depth - 1);
    return a && b ? bl_select(g, bl_op2(g, BL_SLT, a, b), b, a) : 0;
}

/* A loop that tests the counter's next value always takes one turn. It is counted if the test
 * would let it. A choice of bounds gives the greatest, and the rest of the choice becomes a break.
 */
static bool test_comes_last(shaping *s, bl_ref condition, uint32_t var) {
    enum { DEEPEST_CHOICE = 4 };
    bl_graph *g = s->g;
    bl_ref next = s->loop.next[var], bound = bound_of(s, condition, next);
    const bl_node *n = bl_at(g, condition), *choice = bl_at(g, bound);
    if (!bound) return false;
    bl_ref test = condition, rest = bl_bool(g, true);
    if (choice->op == BL_SELECT && n->op == BL_SLT && n->args[1] == bound) {
        bl_ref most = greatest(g, bound, DEEPEST_CHOICE);
        if (!most) return false;
        test = bl_op2(g, BL_SLT, next, most);
        bl_ref second = with(s, next, s->loop.vars[var], s->loop.first[var]);
        bool is_all_or_one =
            choice->args[1] == most && bl_equals(g, bl_op2(g, BL_SLT, second, choice->args[2]), 0);
        rest = is_all_or_one ? choice->args[0] : condition;
    }
    if (!bl_equals(g, with(s, test, next, s->loop.first[var]), 1)) return false;
    s->test = with(s, test, next, s->loop.vars[var]);
    s->again = rest;
    return true;
}

static bool try_test(shaping *s, bl_ref condition) {
    for (uint32_t i = 0; i < s->loop.var_count; i++) {
        if (!counts(s, i)) continue;
        if (bound_of(s, condition, s->loop.vars[i])) {
            s->test = s->tested = condition;
            s->again = bl_bool(s->g, true);
        } else if (!test_comes_last(s, condition, i)) {
            continue;
        }
        s->counter = s->loop.vars[i];
        s->step = s->loop.next[i];
        return true;
    }
    return false;
}

/* Takes the first test of a counter out of the conditions for another turn. */
static void find_counter(shaping *s) {
    bl_graph *g = s->g;
    bl_refs waiting = {0};
    bl_map seen = {0};
    bl_ref others = bl_bool(g, true);
    BL_PUSH(g->arena, waiting, s->loop.again);
    while (waiting.count) {
        bl_ref condition = waiting.at[--waiting.count];
        const bl_node *n = bl_at(g, condition);
        if (bl_map_get(&seen, condition)) continue;
        bl_map_set(g->arena, &seen, condition, 1);
        if (n->op == BL_AND) {
            BL_PUSH(g->arena, waiting, n->args[1]);
            BL_PUSH(g->arena, waiting, n->args[0]);
        } else if (s->counter || !try_test(s, condition)) {
            others = bl_and(g, others, condition);
        }
    }
    s->again = s->counter ? bl_and(g, s->again, others) : s->loop.again;
}

/* ---- Giving each result a variable ---- */

static uint32_t add_variable(shaping *s, bl_ref var, bl_ref first, bl_ref next, bl_ref last) {
    bl_arena *arena = s->g->arena;
    BL_PUSH(arena, s->vars, var);
    BL_PUSH(arena, s->first, first);
    BL_PUSH(arena, s->next, next);
    BL_PUSH(arena, s->last, last);
    return s->vars.count - 1;
}

static uint32_t new_variable(shaping *s, bl_ref first, bl_ref next, bl_ref last) {
    bl_type type = bl_at(s->g, last)->type;
    bl_ref var = bl_loop_var(s->g, type, s->loop.depth);
    if (!first) first = bl_intern(s->g, BL_CONST, type, 0, NULL, 0);
    return add_variable(s, var, first, next ? next : var, last);
}

/* The variable whose entry in `list` is `value`, if it is free to hold `last` after a break. Its
 * index + 1, or 0. */
static uint32_t claim(shaping *s, bl_refs list, bl_ref value, bl_ref last) {
    for (uint32_t i = s->counter != 0; i < list.count; i++) {
        if (list.at[i] != value || (s->last.at[i] && s->last.at[i] != last)) continue;
        s->last.at[i] = last;
        return i + 1;
    }
    return 0;
}

/* A result of the old loop: one variable, or an expression of them all if the count ran out. */
typedef struct outcome {
    uint32_t variable;  /* index + 1; or 0 if there is no break */
    bl_ref counted_out; /* or 0, if the variable has that too */
} outcome;

static outcome keep_latest(shaping *s, bl_ref result) {
    uint32_t held = claim(s, s->next, result, result);
    if (!held && !s->counter) held = claim(s, s->vars, result, result);
    return (outcome){held ? held : 1 + new_variable(s, 0, s->counter ? result : 0, result), 0};
}

static outcome keep_either(shaping *s, bl_ref at_break, bl_ref counted_out) {
    if (bl_equals(s->g, s->again, 1)) return (outcome){0, counted_out};
    uint32_t held = claim(s, s->vars, counted_out, at_break);
    if (held) return (outcome){held, 0};
    bool is_known = is_invariant(s, counted_out);
    return (outcome){1 + new_variable(s, is_known ? counted_out : 0, 0, at_break),
                     is_known ? 0 : counted_out};
}

/* Whatever `ref` reads must be there after the loop. The counter is not, so it gets a twin. */
static void keep_variables_of(shaping *s, bl_ref ref, bl_map *kept) {
    bl_refs cone = bl_cone(s->g, &ref, 1, is_invariant, s);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(s->g, cone.at[i]);
        if (n->op != BL_LOOP_VAR || bl_map_get(kept, cone.at[i])) continue;
        uint32_t at = 0;
        while (at < s->vars.count && s->vars.at[at] != cone.at[i]) at++;
        if (at == s->vars.count) continue;
        if (!at) at = new_variable(s, s->first.at[0], s->step, s->step);
        bl_map_set(s->g->arena, kept, cone.at[i], 1 + at);
    }
}

typedef struct liveness {
    const shaping *s;
    bl_map seen;
} liveness;

static bool is_done(const void *context, bl_ref ref) {
    const liveness *l = context;
    return is_invariant(l->s, ref) || bl_map_get(&l->seen, ref);
}

/* Builds the loop from the variables that something reads, and gives each one's new index. */
static bl_ref make_loop(shaping *s, const bl_map *kept, uint32_t *index) {
    bl_graph *g = s->g;
    liveness l = {s, {0}};
    bool *is_live = BL_NEW(g->arena, bool, s->vars.count), breaks_early = false;
    for (uint32_t i = 0; i < s->vars.count; i++)
        breaks_early |= s->last.at[i] && s->last.at[i] != s->next.at[i];
    bl_refs roots = {0}, vars = {0}, first = {0}, next = {0}, last = {0};
    BL_PUSH(g->arena, roots, s->again);
    BL_PUSH(g->arena, roots, s->test);
    while (roots.count) {
        bl_refs cone = bl_cone(g, roots.at, roots.count, is_done, &l);
        for (uint32_t i = 0; i < cone.count; i++) bl_map_set(g->arena, &l.seen, cone.at[i], 1);
        roots.count = 0;
        for (uint32_t i = 0; i < s->vars.count; i++) {
            bl_ref var = s->vars.at[i];
            if (is_live[i] || !(s->last.at[i] || bl_map_get(&l.seen, var) || bl_map_get(kept, var)))
                continue;
            is_live[i] = true;
            BL_PUSH(g->arena, roots, s->next.at[i]);
            BL_PUSH(g->arena, roots, s->last.at[i]);
        }
    }
    for (uint32_t i = 0; i < s->vars.count; i++) {
        if (!is_live[i]) continue;
        index[i] = vars.count;
        BL_PUSH(g->arena, vars, s->vars.at[i]);
        BL_PUSH(g->arena, first, s->first.at[i]);
        BL_PUSH(g->arena, next, s->next.at[i]);
        BL_PUSH(g->arena, last,
                s->last.at[i]  ? s->last.at[i]
                : breaks_early ? s->vars.at[i]
                               : s->next.at[i]);
    }
    BL_PUSH(g->arena, last, s->test);
    return bl_make_loop(g, &(bl_loop){s->again, vars.at, first.at, next.at, last.at, vars.count,
                                      last.count, s->loop.depth});
}

static void list_variables(shaping *s, bl_map *inside) {
    const bl_loop *loop = &s->loop;
    for (int is_counter = 1; is_counter >= 0; is_counter--)
        for (uint32_t i = 0; i < loop->var_count; i++)
            if ((loop->vars[i] == s->counter) == is_counter)
                add_variable(s, loop->vars[i], loop->first[i], substitute(s, loop->next[i], inside),
                             0);
}

bl_ref *bl_shape_loop(bl_graph *g, bl_ref ref, const bool *is_read) {
    shaping s = {.g = g, .loop = bl_loop_of(g, ref), .test = bl_bool(g, true)};
    find_counter(&s);
    bl_map inside = replacing(&s, s.tested, bl_bool(g, true));
    bl_map outside = replacing(&s, s.tested, bl_bool(g, false)), kept = {0}, after = {0};
    s.again = substitute(&s, s.again, &inside);
    list_variables(&s, &inside);
    outcome *outcomes = BL_NEW(g->arena, outcome, s.loop.result_count);
    uint32_t ran_out = 0;
    for (uint32_t i = 0; i < s.loop.result_count; i++) {
        bl_ref result = s.loop.results[i];
        if (!is_read[i]) continue;
        bl_ref at_break = substitute(&s, result, &inside);
        outcomes[i] = s.tested ? keep_either(&s, at_break, substitute(&s, result, &outside))
                               : keep_latest(&s, result);
        keep_variables_of(&s, outcomes[i].counted_out, &kept);
        if (outcomes[i].variable && outcomes[i].counted_out && !ran_out)
            ran_out = new_variable(&s, bl_bool(g, true), 0, bl_bool(g, false));
    }
    uint32_t *index = BL_NEW(g->arena, uint32_t, s.vars.count);
    g->place = bl_at(g, ref)->place;
    bl_ref loop = make_loop(&s, &kept, index),
           *values = BL_NEW(g->arena, bl_ref, s.loop.result_count);
    for (uint32_t i = 0; i < s.vars.count; i++)
        if (bl_map_get(&kept, s.vars.at[i]))
            bl_map_set(g->arena, &after, s.vars.at[i],
                       bl_loop_result(g, loop, index[bl_map_get(&kept, s.vars.at[i]) - 1]));
    for (uint32_t i = 0; i < s.loop.result_count; i++) {
        const outcome *o = &outcomes[i];
        if (o->variable) values[i] = bl_loop_result(g, loop, index[o->variable - 1]);
        if (!o->counted_out) continue;
        bl_ref value = substitute(&s, o->counted_out, &after);
        values[i] = o->variable
                        ? bl_select(g, bl_loop_result(g, loop, index[ran_out]), value, values[i])
                        : value;
    }
    return values;
}
