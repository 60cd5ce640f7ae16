/* One pass forwards gives each reader the power of the value that it is in proportion to, until
 * that power is the highlight's. Whatever reads it from there on is lit. */
#include "analysis/highlight_use.h"

#include "ir/build.h"
#include "ir/lookup.h"

#include <math.h>

/* Powers are stored above this, so that 0 can be a value that does not read the highlight. */
enum { LIT = 1, BIAS = 16 };

/* A bound or a term this small only guards a division. */
#define GUARD 0.0011f
/* A bound this large only guards a half float. */
#define BRIGHT 16.0f

static int power_of(const bl_map *powers, bl_ref ref) {
    uint32_t stored = bl_map_get(powers, ref);
    return stored > LIT ? (int)stored - BIAS : 0;
}

/* 0 if the node is no power of the value. */
static int power_after(const bl_graph *g, const bl_map *powers, const bl_node *n) {
    int a = power_of(powers, n->args[0]), b = power_of(powers, n->args[n->count - 1]);
    float constant = 1e9f;
    bl_is_float(g, n->args[n->count - 1], &constant);
    switch (n->op) {
    case BL_MUL: return a + b;
    case BL_DIV: return a - b;
    case BL_NEG:
    case BL_ABS: return a;
    case BL_POW: return fabsf(constant) == 2 || constant == -1 ? a * (int)constant : 0;
    case BL_MAX: return fabsf(constant) < GUARD ? a : 0;
    case BL_ADD: return fabsf(constant) < GUARD && a == 2 ? a : 0;
    default: return 0;
    }
}

/* What one lit node does with the light. */
static bl_highlight_use use_by(const bl_facts *f, const bl_map *powers, bl_ref ref,
                               bool is_unbounded) {
    const bl_node *n = bl_at(f->g, ref);
    if (bl_is_cause(f, ref) || n->op == BL_DDX || n->op == BL_DDY || bl_lookup_of(f->g, ref, NULL))
        return BL_USE_OTHER;
    float constant = 0;
    bool is_constant = bl_is_float(f->g, n->args[n->count - 1], &constant), levels_off;
    switch (n->op) {
    case BL_SQRT: return BL_USE_GAMMA;
    case BL_POW: return constant < 1 ? BL_USE_GAMMA : BL_USE_LINEAR;
    case BL_DIV: levels_off = bl_map_get(powers, n->args[1]) == LIT; break;
    case BL_MIN: levels_off = is_unbounded && is_constant && constant < BRIGHT; break;
    default: levels_off = n->op >= BL_RSQRT && n->op <= BL_TANH;
    }
    return levels_off ? BL_USE_TONE_MAPPED : BL_USE_LINEAR;
}

bl_highlight_use bl_highlight_use_of(const bl_facts *f, bl_ref ref, bool is_denominator) {
    bl_graph *g = f->g;
    bl_map powers = {0};
    bool is_lit = !is_denominator;
    bl_highlight_use use = BL_USE_LINEAR;
    bl_map_set(g->arena, &powers, ref, is_denominator ? BIAS + 1 : LIT);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref reader = f->order.at[i];
        const bl_node *n = bl_at(g, reader);
        uint32_t most = 0;
        for (uint32_t k = 0; k < n->count; k++)
            if (bl_map_get(&powers, n->args[k]) > most) most = bl_map_get(&powers, n->args[k]);
        if (!most) continue;
        if (most == LIT) {
            bl_highlight_use here = use_by(f, &powers, reader, is_denominator);
            if (here > use) use = here;
            bl_map_set(g->arena, &powers, reader, LIT);
            continue;
        }
        int power = power_after(g, &powers, n);
        if (!power || power > 2 || power < -2) return BL_USE_OTHER;
        is_lit |= power == -2;
        bl_map_set(g->arena, &powers, reader, power == -2 ? LIT : (uint32_t)(BIAS + power));
    }
    return is_lit ? use : BL_USE_OTHER;
}
