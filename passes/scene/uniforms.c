#include "scene/uniforms.h"

#include "analysis/causes.h"
#include "ir/build.h"

#include <math.h>

enum { PHASE_DEPTH = 3 };

static bool is_uniform(const bl_node *n) {
    return (n->op == BL_PART || n->op == BL_GLOBAL) && !n->varies;
}

bl_role bl_role_of(const bl_graph *g, const bl_uniform_uses *uses, bl_ref uniform) {
    const bl_node *n = bl_at(g, uniform);
    uint32_t of_load = n->op == BL_PART ? bl_map_get(&uses->roles, n->args[0]) : BL_NO_ROLE;
    return (bl_role)(of_load ? of_load : bl_map_get(&uses->roles, uniform));
}

/* To each uniform that `value` reads and that has none yet. A size has it on every axis. */
static void give_role(bl_graph *g, bl_uniform_uses *uses, bl_ref value, bl_role role) {
    bl_refs cone = bl_cone(g, &value, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        if (!is_uniform(n) || bl_role_of(g, uses, cone.at[i])) continue;
        bool is_whole = role <= BL_PER_SIZE && n->op == BL_PART;
        bl_map_set(g->arena, &uses->roles, is_whole ? n->args[0] : cone.at[i], role);
    }
}

/* gl_FragCoord, however it is shifted, turned, folded or measured, short of a uniform's scale. */
static bool keeps_pixels(const bl_facts *f, bl_ref ref, int depth) {
    const bl_node *n = bl_at(f->g, ref);
    if (n->op == BL_COORD) return true;
    bool scales = n->op == BL_MUL || n->op == BL_DIV || n->op == BL_DOT;
    bool keeps = n->op == BL_SQRT || (n->op >= BL_ADD && n->op <= BL_MAX);
    for (uint32_t i = 0; keeps && i < n->count; i++) {
        bl_range range = bl_range_of(f, n->args[i]);
        keeps = bl_at(f->g, n->args[i])->varies ? depth && keeps_pixels(f, n->args[i], depth - 1)
                                                : !scales || isfinite(range.high - range.low);
    }
    return keeps && n->varies;
}

static bool is_in_pixels(const bl_facts *f, bl_ref ref) {
    enum { MAX_DEPTH = 7 };
    return keeps_pixels(f, ref, MAX_DEPTH);
}

static bool is_half(const bl_graph *g, bl_ref ref) {
    const bl_node *n = bl_at(g, ref);
    return !n->varies && (n->op == BL_MUL || n->op == BL_DIV) &&
           bl_equals(g, n->args[1], n->op == BL_MUL ? 0.5f : 2);
}

static void find_sizes(const bl_facts *f, bl_uniform_uses *uses, const bl_node *n) {
    if (n->op == BL_SUB && is_in_pixels(f, n->args[0]) && is_half(f->g, n->args[1]))
        give_role(f->g, uses, n->args[1], BL_SIZE);
    for (uint32_t k = n->op == BL_DIV; (n->op == BL_DIV || n->op == BL_MUL) && k < 2; k++) {
        const bl_node *factor = bl_at(f->g, n->args[k]);
        if (factor->varies || !is_in_pixels(f, n->args[!k])) continue;
        if (n->op == BL_DIV || factor->op == BL_DIV)
            give_role(f->g, uses, n->op == BL_DIV ? n->args[1] : factor->args[1], BL_SIZE);
        else if (factor->op == BL_PART)
            give_role(f->g, uses, n->args[k], BL_PER_SIZE);
    }
}

/* The uniforms that `scale` is a product or a quotient of. */
static void find_factors(bl_graph *g, bl_uniform_uses *uses, bl_ref scale, bool multiplies,
                         int depth) {
    const bl_node *n = bl_at(g, scale);
    if (is_uniform(n)) give_role(g, uses, scale, multiplies ? BL_RATE : BL_PERIOD);
    for (uint32_t i = 0; depth && (n->op == BL_MUL || n->op == BL_DIV) && i < 2; i++)
        find_factors(g, uses, n->args[i], multiplies != (n->op == BL_DIV && i), depth - 1);
}

static void find_rates(const bl_facts *f, bl_uniform_uses *uses, bl_ref phase, int depth) {
    bl_affine form = bl_affine_of(f, phase);
    const bl_node *n = bl_at(f->g, form.base);
    find_factors(f->g, uses, form.scale, true, PHASE_DEPTH);
    for (uint32_t i = 0; depth && (n->op == BL_ADD || n->op == BL_SUB) && i < 2; i++)
        if (bl_is(f, n->args[i], BL_SLOPED)) find_rates(f, uses, n->args[i], depth - 1);
}

/* Whether a farther view alone makes the phase finer. It does not on the screen, nor behind an
 * angle, a logarithm or a division, so there the uniforms have to. */
static bool grows_with_the_view(const bl_facts *f, bl_ref phase) {
    bl_refs cone = bl_cone(f->g, &phase, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(f->g, cone.at[i]);
        bool levels_off = n->op == BL_ATAN2 || n->op == BL_LOG || n->op == BL_LOG2 ||
                          (n->op == BL_DIV && bl_is(f, n->args[1], BL_SLOPED));
        if (n->op == BL_COORD || (levels_off && bl_is(f, cone.at[i], BL_SLOPED))) return false;
    }
    return true;
}

static void find_turns(const bl_facts *f, bl_uniform_uses *uses, bl_ref loop) {
    bl_ref again = bl_loop_of(f->g, loop).again;
    bl_refs cone = bl_cone(f->g, &again, 1, NULL, NULL);
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(f->g, cone.at[i]);
        for (uint32_t k = 0; (n->op == BL_SLT || n->op == BL_ULT) && n->loops && k < 2; k++)
            if (!bl_at(f->g, n->args[k])->varies) give_role(f->g, uses, n->args[k], BL_TURNS);
    }
}

bl_uniform_uses bl_find_uniform_uses(const bl_facts *f) {
    bl_graph *g = f->g;
    bl_uniform_uses uses = {0};
    for (uint32_t i = 0; i < f->order.count; i++) find_sizes(f, &uses, bl_at(g, f->order.at[i]));
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(g, ref);
        if (bl_repeats(f, ref) && !grows_with_the_view(f, n->args[0])) {
            find_rates(f, &uses, n->args[0], PHASE_DEPTH);
            find_factors(g, &uses, bl_period_of(g, ref), false, PHASE_DEPTH);
        }
        bool keeps_units = n->op == BL_ADD || n->op == BL_SUB || n->op == BL_LT || n->op == BL_LE;
        for (uint32_t k = 0; keeps_units && k < 2; k++)
            if (is_uniform(bl_at(g, n->args[k])) && is_in_pixels(f, n->args[!k]))
                give_role(g, &uses, n->args[k], BL_PIXELS);
        if (n->op == BL_LOOP && bl_is(f, ref, BL_LOOPED)) find_turns(f, &uses, ref);
        for (uint32_t k = 0; n->type == BL_BOOL && n->count == 2 && k < 2; k++)
            if (is_uniform(bl_at(g, n->args[k])) && bl_at(g, n->args[!k])->op == BL_CONST)
                bl_map_set(g->arena, &uses.levels, n->args[k], n->args[!k]);
    }
    for (uint32_t i = 0; i < f->order.count; i++) {
        const bl_node *n = bl_at(g, f->order.at[i]);
        if ((n->op == BL_DIV || n->op == BL_MOD) && is_uniform(bl_at(g, n->args[1])))
            give_role(g, &uses, n->args[1], BL_DIVISOR);
    }
    return uses;
}
