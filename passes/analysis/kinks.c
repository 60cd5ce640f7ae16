#include "analysis/kinks.h"

#include "ir/build.h"

#include <math.h>

enum { MAX_DEPTH = 8, MAX_VISITS = 200 };

/* By how much the two pieces of a published curve miss each other, at most. */
#define ROUNDING 0.002f

typedef struct substitution {
    bl_graph *g;
    bl_ref value, setting;
    int visits_left;
} substitution;

/* Each branch loads an element of an array under its own guard, and they all get the same. */
static bl_ref unguarded(bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    bool is_load = n->op == BL_OPAQUE && bl_recipe_of(g, ref)->kind <= BL_RECIPE_LOAD;
    bl_ref args[8];
    if (!n->varies || n->count > 8 || (!is_load && n->op != BL_PART)) return ref;
    for (uint32_t i = 0; i < n->count; i++)
        args[i] = is_load && !i ? bl_bool(g, true) : unguarded(g, n->args[i]);
    return bl_intern(g, n->op, n->type, n->imm, args, n->count);
}

static bl_ref substituted(substitution *s, bl_ref ref, int depth) {
    const bl_node *n = bl_at(s->g, ref);
    if (ref == s->value) return s->setting;
    if (n->op == BL_PART) return unguarded(s->g, ref);
    if (!depth || ref == s->setting || !n->varies || n->op < BL_SELECT || s->visits_left-- <= 0)
        return ref;
    bl_ref args[8] = {0};
    for (uint32_t i = 0; i < n->count; i++) args[i] = substituted(s, n->args[i], depth - 1);
    if (n->op == BL_SUB && args[0] == args[1]) return bl_float(s->g, 0);
    if (n->op == BL_DIV && (args[0] == args[1] || bl_equals(s->g, args[0], 0)))
        return bl_float(s->g, args[0] == args[1] ? 1 : 0);
    /* Of a ramp that is written with branches, the other end is taken to lie on the other side. */
    for (uint32_t i = 1; n->op == BL_SELECT && args[0] != n->args[0] && i < 3; i++)
        if (bl_at(s->g, args[0])->op != BL_CONST && bl_at(s->g, n->args[i])->op == BL_DIV &&
            bl_at(s->g, args[i])->op == BL_CONST)
            return args[i];
    return bl_remake(s->g, ref, args);
}

static bool sides_agree(bl_graph *g, const bl_node *select, bl_ref value, bl_ref setting) {
    bl_ref sides[2];
    float numbers[2];
    for (int i = 0; i < 2; i++)
        sides[i] = substituted(&(substitution){g, value, unguarded(g, setting), MAX_VISITS},
                               select->args[1 + i], MAX_DEPTH);
    if (sides[0] == sides[1]) return true;
    bool is_curve = bl_at(g, select->args[1])->varies || bl_at(g, select->args[2])->varies;
    return is_curve && bl_is_float(g, sides[0], &numbers[0]) &&
           bl_is_float(g, sides[1], &numbers[1]) && fabsf(numbers[0] - numbers[1]) < ROUNDING;
}

static bool is_continuous_at_flip(bl_graph *g, const bl_node *reader) {
    const bl_ref *compared = bl_at(g, reader->args[0])->args;
    if (reader->op != BL_SELECT || reader->type != BL_FLOAT) return false;
    for (int i = 0; i < 2; i++)
        if (bl_at(g, compared[i])->varies && sides_agree(g, reader, compared[i], compared[!i]))
            return true;
    return false;
}

/* By reference: whether it does nothing but guard a load or a lookup. */
static const bool *find_guards(const bl_facts *f) {
    bool *is_guard = BL_NEW(f->g->arena, bool, f->count);
    bool *is_value = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = f->order.count; i-- > 0;) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_guard[ref] &= !is_value[ref];
        for (uint32_t k = 0; k < n->count; k++)
            (is_guard[ref] || (n->op == BL_OPAQUE && !k) ? is_guard : is_value)[n->args[k]] = true;
    }
    return is_guard;
}

const bool *bl_find_kinks(const bl_facts *f) {
    const bool *is_guard = find_guards(f);
    bool *is_kink = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_kink[ref] = (n->op == BL_LT || n->op == BL_LE) && bl_is_cause(f, ref) && !is_guard[ref];
        for (uint32_t k = n->op == BL_OPAQUE; !is_guard[ref] && k < n->count; k++)
            if (is_kink[n->args[k]]) is_kink[n->args[k]] = !k && is_continuous_at_flip(f->g, n);
    }
    return is_kink;
}
