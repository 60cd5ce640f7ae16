/* What code costs on a GPU, in multiply-adds. The figures follow a Radeon RX 6800's cycle counts.
 */
#ifndef BL_IR_COST_H
#define BL_IR_COST_H

#include "ir/graph.h"

/* One evaluation of one node. */
uint32_t bl_node_cost(const bl_graph *g, bl_ref ref);
/* How often the longest sample loop in a cone can go round. */
float bl_sample_turns(const bl_graph *g, bl_refs cone);
/* All evaluations of one node, with a guess at the length of the shader's own loops. */
float bl_cost_in_loops(const bl_graph *g, bl_ref ref, float sample_turns);
/* The same, for all the nodes of a cone. */
float bl_cone_cost(const bl_graph *g, bl_refs cone);
/* Everything that the roots read. */
float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count);

#endif
