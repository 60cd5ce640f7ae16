#include "analysis/brightness.h"

#include "ir/build.h"

/* Small enough that a value of 200 counts as 1.05, and large enough to keep three decimals. */
#define SQUEEZE (1 / 4096.0f)

/* The line of this slope through (1, 1). */
static bl_ref through_one(bl_graph *g, bl_ref x, float slope) {
    return bl_offset(g, bl_scale(g, x, slope), 1 - slope);
}

/* It is built as written, so that it can be found again. */
static bl_ref bend(bl_graph *g, bl_ref x, bl_overshoot sides, float slope) {
    bool could_reorder = g->may_reorder;
    g->may_reorder = false;
    if (sides.above) x = bl_op2(g, slope < 1 ? BL_MIN : BL_MAX, x, through_one(g, x, slope));
    if (sides.below) x = bl_op2(g, slope < 1 ? BL_MAX : BL_MIN, x, bl_scale(g, x, slope));
    g->may_reorder = could_reorder;
    return x;
}

bl_ref bl_squeeze(bl_graph *g, bl_ref colour, bl_overshoot sides) {
    uint32_t first_new = g->nodes.count;
    bl_ref squeezed = bend(g, colour, sides, SQUEEZE);
    for (bl_ref ref = first_new; ref < g->nodes.count; ref++) g->nodes.at[ref]->is_own = true;
    return squeezed;
}

static bl_ref before_one_side(bl_graph *g, bl_ref ref, bl_overshoot side) {
    const bl_node *n = bl_at(g, ref);
    bool may_be = n->op == (side.above ? BL_MIN : BL_MAX);
    return may_be && bend(g, n->args[0], side, SQUEEZE) == ref ? n->args[0] : ref;
}

bl_ref bl_before_squeeze(bl_graph *g, bl_ref ref, bl_overshoot *sides) {
    bl_ref above = before_one_side(g, ref, (bl_overshoot){.below = true});
    bl_ref colour = before_one_side(g, above, (bl_overshoot){.above = true});
    *sides = (bl_overshoot){.below = above != ref, .above = colour != above};
    return colour;
}

bl_ref bl_stretch(bl_graph *g, bl_ref mean, bl_overshoot sides) {
    bl_overshoot undone;
    bl_ref colour = bl_before_squeeze(g, mean, &undone);
    if (undone.below == sides.below && undone.above == sides.above) return colour;
    return bend(g, mean, sides, 1 / SQUEEZE);
}
