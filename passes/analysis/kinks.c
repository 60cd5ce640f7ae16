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

static bl_ref substituted(substitution *s, bl_ref ref, int depth) {
    const bl_node *n = bl_at(s->g, ref);
    if (ref == s->value) return s->setting;
    if (!depth || ref == s->setting || !n->varies || n->op < BL_SELECT || s->visits_left-- <= 0)
        return ref;
    bl_ref args[8] = {0};
    for (uint32_t i = 0; i < n->count; i++) args[i] = substituted(s, n->args[i], depth - 1);
    return bl_remake(s->g, ref, args);
}

static bool sides_agree(bl_graph *g, const bl_node *select, bl_ref value, bl_ref setting) {
    bl_ref sides[2];
    float numbers[2];
    for (int i = 0; i < 2; i++)
        sides[i] = substituted(&(substitution){g, value, setting, MAX_VISITS}, select->args[1 + i],
                               MAX_DEPTH);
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

const bool *bl_find_kinks(const bl_facts *f) {
    bool *is_kink = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        is_kink[ref] = (n->op == BL_LT || n->op == BL_LE) && bl_is_cause(f, ref);
        for (uint32_t k = 0; k < n->count; k++)
            if (is_kink[n->args[k]]) is_kink[n->args[k]] = !k && is_continuous_at_flip(f->g, n);
    }
    return is_kink;
}
