#include "intent/screening.h"

#include "analysis/causes.h"
#include "intent/table.h"

#define NEAR_ZERO 0.01f

/* Light that falls off as k / d, where d comes near zero. Elsewhere in a shader such a division is
 * a projection, and in a lit one it is a lamp that the surface does not touch. */
static bool is_glow(const bl_facts *f, bl_ref ref) {
    const bl_node *n = bl_at(f->g, ref);
    return n->op == BL_DIV && !bl_kind_of(f, ref) && !bl_is(f, ref, BL_FEEDS_CAUSE | BL_PINNED) &&
           bl_is(f, n->args[1], BL_SLOPED) && bl_is(f, n->args[1], BL_SCREEN) &&
           !bl_is(f, n->args[0], BL_SLOPED) && bl_range_of(f, n->args[1]).low < NEAR_ZERO;
}

static void screen_by_form(const bl_facts *f, const bl_analysis_options *options,
                           const bool *is_kink, uint8_t *kinds) {
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        if (!options->is_screened[ref]) continue;
        if (is_glow(f, ref) && bl_at(f->g, ref)->place.scope != options->off_scope)
            kinds[ref] = BL_KIND_SPIKE;
        if (bl_is_cause(f, ref) && is_kink[ref]) kinds[ref] = BL_KIND_KINK;
    }
}

/* A value is continuous if it never jumped, though every jump that it reads was crossed. */
static void screen_by_crossings(const bl_facts *f, const bool *is_screened, const uint8_t *seen,
                                uint8_t *kinds, bool *is_continuous) {
    bool *is_untried = BL_NEW(f->g->arena, bool, f->count);
    for (uint32_t i = 0; i < f->order.count; i++) {
        bl_ref ref = f->order.at[i];
        const bl_node *n = bl_at(f->g, ref);
        bool jumps = bl_is_cause(f, ref) && bl_op_about(n->op)->flags & BL_JUMPS;
        for (uint32_t k = 0; k < n->count; k++)
            is_untried[ref] |= is_untried[n->args[k]] && !is_continuous[n->args[k]];
        if (jumps || (n->op == BL_LOOP_OUT && bl_is(f, ref, BL_LOOPED)))
            is_untried[ref] =
                (jumps && is_untried[ref]) || !(seen[ref] & BL_CROSSED) || bl_turns_at_zero(f, n);
        if (!is_screened[ref] || n->loops) continue;
        is_continuous[ref] = !jumps && !is_untried[ref] && !(seen[ref] & BL_JUMPED) &&
                             n->type == BL_FLOAT && bl_is(f, ref, BL_SLOPED);
        if (bl_kind_of(f, ref) == BL_KIND_EDGE &&
            (seen[ref] & (BL_CANCELS | BL_SHOWS)) == BL_CANCELS)
            kinds[ref] = BL_KIND_KINK;
    }
}

bl_screened bl_screen(const bl_clues *clues, bl_analysis_options options) {
    bl_graph *g = clues->f->g;
    bl_refs roots = clues->brief.roots;
    bl_screened result = {.facts = *clues->f};
    uint8_t *kinds = BL_NEW(g->arena, uint8_t, result.facts.count);
    bool *is_continuous = BL_NEW(g->arena, bool, result.facts.count);
    screen_by_form(clues->f, &options, clues->is_kink, kinds);
    options.exemptions = bl_exempt_values(clues, options.is_screened);
    options.kinds = kinds;
    result.facts = bl_analyse(g, roots.at, roots.count, options);
    result.crossings = bl_find_crossings(bl_scene_for(&result.facts, roots));
    screen_by_crossings(&result.facts, options.is_screened, result.crossings.seen, kinds,
                        is_continuous);
    options.is_continuous = is_continuous;
    result.facts = bl_analyse(g, roots.at, roots.count, options);
    return result;
}
