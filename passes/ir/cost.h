/* What code costs on a GPU, in multiply-adds. The figures follow a Radeon RX 6800's cycle counts.
 */
#ifndef BL_IR_COST_H
#define BL_IR_COST_H

#include "ir/graph.h"

/* One evaluation of one node. */
uint32_t bl_node_cost(const bl_graph *g, bl_ref ref);

/* How often a loop goes round if it counts to a constant and nothing stops it sooner; else 0. */
float bl_counted_turns(const bl_graph *g, bl_ref loop);

/* A node outside any loop; if it is a loop, all that it runs, going by `turns`. */
typedef float bl_turns(const void *context, bl_ref loop);
float bl_whole_cost(bl_graph *g, bl_ref ref, bl_turns *turns, const void *context);

/* Everything that the roots read, on both sides of each branch, with a guess at any loop that does
 * not count. */
float bl_cost(bl_graph *g, const bl_ref *roots, uint32_t count);
/* The same as the evaluator would run it, with this limit on loops. */
float bl_work(bl_graph *g, bl_refs roots, uint32_t max_turns);

#endif
