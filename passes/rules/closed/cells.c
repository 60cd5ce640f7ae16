/* A hash, a palette or any other value per cell: that of the nearest two cells on each axis,
 * blended by coverage. */
#include "ir/library.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/lattice.h"

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_lattice l;
    return bl_find_lattice(&s->facts, ref, &l) && l.axes.count <= 2;
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_lattice l;
    if (!bl_find_lattice(r->f, ref, &l) || l.axes.count > 2) return bl_mean(0);
    l.choices = 2;
    for (uint32_t i = 0; i < l.axes.count; i++) {
        bl_moments x = bl_cell_coordinate(r, l.axes.at[i]);
        bl_ref upper = bl_op1(g, BL_FLOOR, bl_offset(g, x.mean, 0.5f));
        bl_ref past = bl_offset(g, bl_sub(g, x.mean, upper), 1e-14f);
        l.cell[i][0] = bl_offset(g, upper, -1);
        if (bl_rounds_to_zero(bl_at(g, l.axes.at[i]))) {
            bl_ref at_zero =
                bl_less(g, bl_abs(g, bl_gradient_of(r, bl_at(g, l.axes.at[i])->args[0]).mean),
                        bl_float(g, 0.5f));
            l.cell[i][0] = bl_select(g, at_zero, upper, l.cell[i][0]);
        }
        l.cell[i][1] = upper;
        l.weight[i][1] = BL_BUILTIN(g, "bl_edge_coverage", past, x.variance).at[0];
    }
    return bl_mean(bl_blend_cells(&l));
}

const bl_rule bl_cells_rule = {
    .name = "cells",
    .finding = "value per cell",
    .effect = "blended over the nearest cells",
    .takes_whole = true,
    .share = 0.2f,
    .matches = matches,
    .emit = emit,
};
