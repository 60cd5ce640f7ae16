#include "rules/footprint/lattice.h"

#include "analysis/causes.h"
#include "rules/footprint/phase.h"
#include "rules/footprint/room.h"

enum { MAX_COPIED_NODES = 400 };

bool bl_find_lattice(const bl_facts *f, bl_ref ref, bl_lattice *l) {
    *l = (bl_lattice){.g = f->g, .root = ref};
    if (bl_is(f, ref, BL_SLOPED)) return false;
    l->axes = bl_nearest_causes(f, ref, &l->cone);
    for (uint32_t i = 0; i < l->axes.count; i++)
        if (bl_kind_of(f, l->axes.at[i]) != BL_KIND_CELL) return false;
    for (uint32_t i = 0; i < l->cone.count; i++)
        if (bl_at(f->g, l->cone.at[i])->uses_quad || bl_at(f->g, l->cone.at[i])->loops)
            return false;
    return l->axes.count && l->axes.count <= BL_LATTICE_AXES && l->cone.count <= MAX_COPIED_NODES;
}

bl_ref bl_value_in_cell(const bl_lattice *l, const bl_ref *cell) {
    bl_graph *g = l->g;
    bl_map map = {0};
    for (uint32_t i = 0; i < l->axes.count && i < BL_LATTICE_AXES; i++) {
        bool is_int = bl_at(g, l->axes.at[i])->type == BL_INT;
        bl_map_set(g->arena, &map, l->axes.at[i], is_int ? bl_op1(g, BL_F2S, cell[i]) : cell[i]);
    }
    bl_copy_cone(g, l->cone, &map);
    return bl_as_number(g, bl_mapped(&map, l->root));
}

static bl_ref blend(const bl_lattice *l, bl_ref *cell, uint32_t axis) {
    if (axis == l->axes.count || axis == BL_LATTICE_AXES) return bl_value_in_cell(l, cell);
    bl_graph *g = l->g;
    cell[axis] = l->cell[axis][0];
    bl_ref first = blend(l, cell, axis + 1), sum = first;
    for (uint32_t k = 1; k < l->choices; k++) {
        cell[axis] = l->cell[axis][k];
        sum = bl_mad(g, bl_sub(g, blend(l, cell, axis + 1), first), l->weight[axis][k], sum);
    }
    return sum;
}

bl_ref bl_blend_cells(const bl_lattice *l) {
    return blend(l, (bl_ref[BL_LATTICE_AXES]){0}, 0);
}

/* Rounding towards zero makes one cell of two. Its middle has no edge, and stands still. */
bl_moments bl_cell_coordinate(bl_rewriter *r, bl_ref axis) {
    bl_graph *g = r->g;
    const bl_node *n = bl_at(g, axis);
    bl_moments x = bl_phase_of(r, axis);
    if (n->op == BL_ROUND) x.mean = bl_offset(g, x.mean, 0.5f);
    /* A whole number under 0 would fall in the next cell. */
    if (bl_turns_at_zero(r->f, n)) bl_only_where(r, bl_moves(g, x.variance, bl_float(g, 0)));
    if (n->op != BL_FLOOR && n->op != BL_ROUND)
        x.mean = bl_max(g, x.mean, bl_min(g, bl_offset(g, x.mean, 1), bl_float(g, 0.5f)));
    return x;
}
