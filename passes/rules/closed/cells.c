/* A hash, a palette or any other value per cell: that of the nearest two cells on each axis,
 * blended by coverage. */
#include "ir/library.h"
#include "rules/footprint/gradient.h"
#include "rules/footprint/lattice.h"
#include "rules/footprint/phase.h"

/* Cells: a point on a border, with no footprint, stays in its own. */
#define TIE 1.2e-7f
/* Of the pixel: where its neighbours cover less, they are not worked out. */
#define LEAST_SHARE 0.001f
/* Squared cells: a coordinate whose waves have faded by more visits cells beyond the nearest two.
 */
#define MOST_FADED 0.05f

static bool matches(const bl_subject *s, bl_ref ref) {
    bl_lattice l;
    return bl_find_lattice(&s->facts, ref, &l) && l.axes.count <= 2;
}

/* The pixel's own cell comes first, and then the nearer of its neighbours. */
static void choose_cells(bl_rewriter *r, bl_lattice *l, uint32_t axis) {
    bl_graph *g = r->g;
    bl_moments x = bl_cell_coordinate(r, l->axes.at[axis]);
    bl_ref faded = bl_gradient_of(r, bl_at(g, l->axes.at[axis])->args[0]).residual;
    bl_only_where(r, bl_less(g, faded, bl_float(g, MOST_FADED)));
    bl_ref own = bl_op1(g, BL_FLOOR, x.mean), one = bl_float(g, 1);
    bl_ref across = bl_offset(g, bl_sub(g, x.mean, own), -0.5f);
    bl_ref step = bl_select(g, bl_less(g, across, bl_float(g, 0)), bl_float(g, -1), one);
    l->cell[axis][0] = own, l->cell[axis][1] = bl_add(g, own, step);
    bl_ref beyond = bl_offset(g, bl_abs(g, across), -0.5f - TIE);
    l->weight[axis][1] = BL_BUILTIN(g, "bl_edge_coverage", beyond, x.variance).at[0];
}

static bl_moments emit(bl_rewriter *r, bl_ref ref) {
    bl_graph *g = r->g;
    bl_lattice l;
    if (!bl_find_lattice(r->f, ref, &l) || l.axes.count > 2) return bl_mean(0);
    l.choices = 2;
    bl_ref others = bl_float(g, 0);
    for (uint32_t i = 0; i < l.axes.count; i++) {
        choose_cells(r, &l, i);
        others = bl_add(g, others, l.weight[i][1]);
    }
    bl_ref own = bl_value_in_cell(&l, (bl_ref[BL_LATTICE_AXES]){l.cell[0][0], l.cell[1][0]});
    return bl_mean(bl_beyond(g, others, LEAST_SHARE, bl_blend_cells(&l), own));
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
