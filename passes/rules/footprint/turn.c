#include "rules/footprint/turn.h"

#include "ir/library.h"

/* A Gaussian lobe is over within this share of the footprint that GGX needs. */
#define GAUSSIAN_TAIL 0.5f

static bool is_outside_loops(const void *graph, bl_ref ref) {
    return !bl_at(graph, ref)->loops;
}

/* A loop cannot take derivatives, so what varies is moved by a pixel on its way in. */
static bl_ref slope_of(bl_graph *g, bl_ref ref, int axis) {
    if (!bl_at(g, ref)->varies) return bl_float(g, 0);
    if (!bl_at(g, ref)->loops) return bl_quad_slope(g, ref, axis);
    bl_refs cone = bl_cone(g, &ref, 1, is_outside_loops, g);
    bl_map moved = {0};
    for (uint32_t i = 0; i < cone.count; i++) {
        const bl_node *n = bl_at(g, cone.at[i]);
        for (uint32_t k = 0; n->op >= BL_SELECT && k < n->count; k++) {
            const bl_node *arg = bl_at(g, n->args[k]);
            if (arg->loops || !arg->varies || arg->type != BL_FLOAT) continue;
            bl_ref slope = bl_quad_slope(g, n->args[k], axis);
            bl_map_set(g->arena, &moved, n->args[k], bl_add(g, n->args[k], slope));
        }
    }
    bl_copy_cone(g, cone, &moved);
    return bl_sub(g, bl_mapped(&moved, ref), ref);
}

bl_turn bl_turn_of(bl_graph *g, const bl_cosine *cosine) {
    bl_turn turn = {0};
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < 3; i++) {
            bl_ref normal = cosine->normal.at[i], other = cosine->axis.at[i];
            /* Where either could be the normal, their difference is right for both. */
            bool is_sure = cosine->kind || !bl_at(g, other)->varies || bl_at(g, other)->loops;
            turn.along[axis].at[i] = slope_of(g, is_sure ? normal : bl_sub(g, normal, other), axis);
        }
        turn.squared[axis] = bl_dot(g, turn.along[axis].at, turn.along[axis].at, 3);
    }
    turn.spread = bl_add(g, turn.squared[0], turn.squared[1]);
    return turn;
}

bl_ref bl_is_narrow(bl_graph *g, const bl_lobe *lobe) {
    return bl_less(g, lobe->width, bl_float(g, BL_WIDE_LOBE));
}

bl_ref bl_is_a_cosine(const bl_facts *f, const bl_lobe *lobe) {
    if (bl_range_of(f, lobe->cosine.value).high < BL_LONGEST_UNIT) return bl_bool(f->g, true);
    return bl_less(f->g, lobe->cosine.value, bl_float(f->g, BL_LONGEST_UNIT));
}

bl_ref bl_turns_by(bl_graph *g, const bl_turn *turn, const bl_lobe *lobe, float share) {
    return bl_less(g, bl_scale(g, lobe->width, share), turn->spread);
}

bl_ref bl_reaches(bl_rewriter *r, const bl_turn *turn, const bl_lobe *lobe) {
    float tail = lobe->is_gaussian ? GAUSSIAN_TAIL : 1;
    bl_ref variance = bl_float(r->g, tail * r->s->sigma * r->s->sigma);
    bl_results extent =
        BL_BUILTIN(r->g, "bl_highlight_extent", lobe->width, turn->spread, variance);
    return bl_less(r->g, bl_lobe_denominator(r->g, lobe), extent.at[0]);
}
