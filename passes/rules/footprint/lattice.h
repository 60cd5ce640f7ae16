/* Values that are constant per cell. They are worked out for each cell that the footprint can
 * touch and weighted by coverage, which is exact whatever the code does with the cell's number. */
#ifndef BL_RULES_FOOTPRINT_LATTICE_H
#define BL_RULES_FOOTPRINT_LATTICE_H

#include "rules/contract/rewriter.h"

enum { BL_LATTICE_AXES = 3, BL_LATTICE_CHOICES = 6 };

typedef struct bl_lattice {
    bl_graph *g;
    bl_ref root;
    bl_refs axes, cone; /* the cells that it reads, and the code in between */
    /* For the rule to fill in: how many cells on each axis, their numbers and their weights. */
    uint32_t choices;
    bl_ref cell[BL_LATTICE_AXES][BL_LATTICE_CHOICES], weight[BL_LATTICE_AXES][BL_LATTICE_CHOICES];
} bl_lattice;

/* False unless `ref` is such a value. */
bool bl_find_lattice(const bl_facts *f, bl_ref ref, bl_lattice *l);
/* The value in the cell with these numbers, one for each axis. */
bl_ref bl_value_in_cell(const bl_lattice *l, const bl_ref *cell);
bl_ref bl_blend_cells(const bl_lattice *l);

/* The coordinate whose floor is the cell's number. */
bl_moments bl_cell_coordinate(bl_rewriter *r, bl_ref axis);

#endif
