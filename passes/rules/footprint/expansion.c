#include "rules/footprint/expansion.h"

#include "analysis/facts.h"

#include <math.h>

enum { MAX_TERMS = 4 };

/* A larger constant stays a node, since products of it could overflow. */
#define LARGEST_FACTOR 16.0f

typedef struct term {
    float factor;
    bl_ref coefficient, part;
} term;

typedef struct sum {
    uint32_t count;
    term terms[MAX_TERMS];
} sum;

typedef struct expansion {
    bl_graph *g;
    bl_map index; /* value -> its place in `sums` + 1 */
    BL_LIST(sum) sums;
} expansion;

static sum whole(bl_graph *g, bl_ref part) {
    return (sum){1, {{1, bl_float(g, 1), part}}};
}

static sum sum_of(const expansion *e, bl_ref ref) {
    uint32_t at = bl_map_get(&e->index, ref);
    if (at) return e->sums.at[at - 1];
    term fixed = {1, ref, bl_float(e->g, 1)};
    float constant;
    if (bl_is_float(e->g, ref, &constant) && fabsf(constant) <= LARGEST_FACTOR)
        fixed = (term){constant, fixed.part, fixed.part};
    return (sum){1, {fixed}};
}

static bl_ref value_of(bl_graph *g, sum s) {
    bl_ref value = bl_float(g, 0);
    if (bl_at(g, s.terms[0].part)->type != BL_FLOAT) return s.terms[0].part;
    for (const term *t = s.terms; t < s.terms + s.count; t++)
        value = bl_mad(g, bl_scale(g, t->coefficient, t->factor), t->part, value);
    return value;
}

static void add_term(bl_graph *g, sum *s, term added) {
    term *t = s->terms;
    while (t < s->terms + s->count && t->part != added.part) t++;
    if (t == s->terms + MAX_TERMS)
        *s = whole(g, bl_add(g, value_of(g, *s), value_of(g, (sum){1, {added}})));
    else if (t == s->terms + s->count)
        s->terms[s->count++] = added;
    else if (t->coefficient == added.coefficient)
        t->factor += added.factor;
    else if (t->factor == added.factor)
        t->coefficient = bl_add(g, t->coefficient, added.coefficient);
    else
        *t = (term){1,
                    bl_add(g, bl_scale(g, t->coefficient, t->factor),
                           bl_scale(g, added.coefficient, added.factor)),
                    t->part};
}

static void add_sum(bl_graph *g, sum *s, sum added, float factor) {
    for (const term *t = added.terms; t < added.terms + added.count; t++)
        add_term(g, s, (term){t->factor * factor, t->coefficient, t->part});
}

static sum product(bl_graph *g, sum a, sum b) {
    sum s = {0};
    if (a.count * b.count > MAX_TERMS) return whole(g, bl_mul(g, value_of(g, a), value_of(g, b)));
    for (const term *x = a.terms; x < a.terms + a.count; x++)
        for (const term *y = b.terms; y < b.terms + b.count; y++)
            add_term(g, &s,
                     (term){x->factor * y->factor, bl_mul(g, x->coefficient, y->coefficient),
                            bl_mul(g, x->part, y->part)});
    return s;
}

static sum expand(const expansion *e, bl_ref ref) {
    bl_graph *g = e->g;
    const bl_node *n = bl_at(g, ref);
    uint32_t half = n->count / 2;
    sum s = {0};
    bl_ref args[8] = {0};
    switch (n->op) {
    case BL_ADD:
    case BL_SUB:
        s = sum_of(e, n->args[0]);
        add_sum(g, &s, sum_of(e, n->args[1]), n->op == BL_SUB ? -1 : 1);
        return s;
    case BL_NEG: add_sum(g, &s, sum_of(e, n->args[0]), -1); return s;
    case BL_MUL:
    case BL_DOT:
        for (uint32_t i = 0; i < half; i++)
            add_sum(g, &s, product(g, sum_of(e, n->args[i]), sum_of(e, n->args[half + i])), 1);
        /* Once expanded, it can round to below zero. */
        return bl_is_sum_of_squares(n) ? whole(g, bl_abs(g, value_of(g, s))) : s;
    default:
        for (uint32_t i = 0; i < n->count; i++)
            args[i] =
                bl_map_get(&e->index, n->args[i]) ? value_of(g, sum_of(e, n->args[i])) : n->args[i];
        return whole(g, bl_remake(g, ref, args));
    }
}

static void remember(expansion *e, bl_ref ref, sum s) {
    for (uint32_t i = 0; i < s.count; i++)
        if (fabsf(s.terms[i].factor) > LARGEST_FACTOR) s = whole(e->g, value_of(e->g, s));
    BL_PUSH(e->g->arena, e->sums, s);
    bl_map_set(e->g->arena, &e->index, ref, e->sums.count);
}

bl_ref bl_expand(bl_graph *g, bl_ref root, bl_refs cone, bl_ref wave, bl_ref setting) {
    expansion e = {.g = g};
    remember(&e, wave, whole(g, setting));
    for (uint32_t i = 0; i < cone.count; i++) remember(&e, cone.at[i], expand(&e, cone.at[i]));
    return value_of(g, sum_of(&e, root));
}
