#include "rules/footprint/flats.h"

#include "ir/build.h"

#include <math.h>

enum { MAX_DEPTH = 10 };

/* Where a value's flats lie, from the best case to the worst. */
typedef enum flats { NONE, AT_ENDS, HIDDEN } flats;

static flats flats_of(const bl_facts *f, bl_ref x, int depth, bl_map *known);

/* The coordinate that a factor is a fold, a square or a wave of. */
static bl_ref coordinate_of(const bl_facts *f, bl_ref x) {
    for (;;) {
        x = bl_affine_of(f, x).base;
        const bl_node *n = bl_at(f->g, x);
        bool is_square = n->op == BL_MUL && n->args[0] == n->args[1];
        if (!is_square && n->op != BL_ABS && n->op != BL_SIN && n->op != BL_COS) return x;
        x = n->args[0];
    }
}

/* A term with no flats keeps a sum moving. Two flats add up to one that may lie anywhere, unless
 * both terms die away towards their least values. */
static flats of_sum(const bl_facts *f, bl_ref x, flats a, flats b) {
    if (a == NONE || b == NONE) return NONE;
    bool is_glow = isfinite(bl_range_of(f, x).low) && bl_at(f->g, x)->op == BL_ADD;
    for (int i = 0; i < 2; i++)
        is_glow &= !bl_is(f, bl_at(f->g, x)->args[i], BL_SWITCHED | BL_KINKED);
    return is_glow && a == AT_ENDS && b == AT_ENDS ? AT_ENDS : HIDDEN;
}

/* Two factors of one coordinate can be zero in one place, and their product is flat there. */
static flats of_product(const bl_facts *f, bl_ref x, flats worst) {
    const bl_node *n = bl_at(f->g, x);
    bool is_signed = bl_range_of(f, x).low < 0;
    if (n->args[0] == n->args[1]) return worst;
    if (is_signed && coordinate_of(f, n->args[0]) == coordinate_of(f, n->args[1])) return HIDDEN;
    for (int i = 0; i < 2; i++) { /* a factor that rests on zero, or turns back there */
        bl_op op = bl_at(f->g, bl_affine_of(f, n->args[i]).base)->op;
        if (is_signed && (op == BL_SELECT || op == BL_ABS || op == BL_MIN || op == BL_MAX))
            return HIDDEN;
    }
    return worst && is_signed ? HIDDEN : worst;
}

static flats find(const bl_facts *f, bl_ref x, int depth, bl_map *known) {
    const bl_node *n = bl_at(f->g, x);
    bl_range range = bl_range_of(f, x);
    flats own = isfinite(range.low) ? AT_ENDS : HIDDEN, worst = NONE, each[2] = {NONE, NONE};
    uint32_t sloped = 0;
    bool is_blend = n->op == BL_MIX || n->op == BL_ADD;
    if (is_blend && bl_is(f, x, BL_HASHED) && bl_is(f, x, BL_CONTINUOUS)) return NONE; /* noise */
    /* Nothing shows the creases and peaks of a pattern from a loop. Noise on the screen is let
     * be, as it has no distance to grow too fine in. */
    bool is_screen_noise = bl_is(f, x, BL_HASHED) && bl_is(f, x, BL_SCREEN);
    if (n->op == BL_LOOP_OUT) return bl_is(f, x, BL_WRAPPED) && !is_screen_noise ? HIDDEN : NONE;
    if (n->op < BL_SELECT || !depth || bl_repeats(f, x)) return NONE;
    for (uint32_t i = 0; i < n->count; i++) {
        if (!bl_is(f, n->args[i], BL_SLOPED)) continue;
        flats found = each[sloped++ % 2] = flats_of(f, n->args[i], depth - 1, known);
        worst = found > worst ? found : worst;
    }
    switch (n->op) {
    case BL_ADD:
    case BL_SUB: return sloped == 2 ? of_sum(f, x, each[0], each[1]) : worst;
    case BL_MUL: return sloped == 2 ? of_product(f, x, worst) : worst;
    case BL_DIV:
        if (bl_is(f, n->args[0], BL_SLOPED) || !bl_is(f, n->args[1], BL_KINKED | BL_WRAPPED))
            return worst;
        /* fall through */
    case BL_SMOOTHSTEP:
    case BL_EXP:
    case BL_EXP2:
    case BL_POW:
    case BL_TANH: return own > worst ? own : worst;
    case BL_SQRT:
    case BL_DOT: return n->op == BL_DOT || bl_at(f->g, n->args[0])->op == BL_DOT ? NONE : worst;
    default: return worst && (sloped > 1 || n->op == BL_ABS) ? HIDDEN : worst;
    }
}

static flats flats_of(const bl_facts *f, bl_ref x, int depth, bl_map *known) {
    if (!bl_map_get(known, x)) bl_map_set(f->g->arena, known, x, 1 + find(f, x, depth, known));
    return (flats)(bl_map_get(known, x) - 1);
}

bool bl_has_hidden_flat(const bl_facts *f, bl_ref x) {
    bool repeats = bl_is(f, x, BL_WRAPPED) && !bl_is(f, x, BL_HASHED);
    return bl_is(f, x, BL_SLOPED) &&
           flats_of(f, x, MAX_DEPTH, &(bl_map){0}) > (repeats ? NONE : AT_ENDS);
}

static bool is_no_choice(const void *facts, bl_ref ref) {
    bl_op op = bl_at(((const bl_facts *)facts)->g, ref)->op;
    return op != BL_MIN && op != BL_MAX && op != BL_SELECT;
}

/* The value, and all that it is picked from. */
static bl_refs choices_of(const bl_facts *f, bl_ref x) {
    bl_refs picks = bl_cone(f->g, &x, 1, is_no_choice, f), all = {0};
    BL_PUSH(f->g->arena, all, x);
    for (uint32_t i = 0; i < picks.count; i++)
        for (uint32_t k = 0; k < bl_at(f->g, picks.at[i])->count; k++)
            BL_PUSH(f->g->arena, all, bl_at(f->g, picks.at[i])->args[k]);
    return all;
}

bool bl_may_move_as_one(const bl_facts *f, bl_ref a, bl_ref b) {
    bl_refs ours = choices_of(f, a), theirs = choices_of(f, b);
    for (uint32_t i = 0; i < ours.count; i++)
        if (bl_is(f, ours.at[i], BL_SLOPED) && bl_has_ref(theirs, ours.at[i])) return true;
    return false;
}
