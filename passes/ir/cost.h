/* What code costs on a GPU, in multiply-adds. The figures follow a Radeon RX 6800's cycle counts.
 */
#ifndef BL_IR_COST_H
#define BL_IR_COST_H

#include "ir/graph.h"

/* One evaluation of one node. */
uint32_t bl_node_cost(const bl_graph *g, bl_ref ref);
/* The nodes of a cone, with a guess at the length of each loop. */
float bl_cone_cost(const bl_graph *g, bl_refs cone);
/* Everything that the roots read. */
float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count);

#endif
