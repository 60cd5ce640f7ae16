/* Every copy of a loop ends.
 *
 * The shader's own loop need only end for the values that the shader gives it. A copy runs on other
 * values, so unless a counter ends it anyway, it gets a limit on its turns. */
#ifndef BL_IR_TURNS_H
#define BL_IR_TURNS_H

#include "ir/graph.h"

/* bl_remake for a loop. Its results keep their indices. */
bl_ref bl_remake_loop(bl_graph *g, bl_ref loop, const bl_ref *args);
/* Whether a copy of the loop on other values may get the limit. */
bool bl_may_be_cut_short(bl_graph *g, bl_ref loop);
/* The condition that the limit ended this copy, or a loop within it. */
bl_ref bl_was_cut_short(bl_graph *g, bl_ref copy);

#endif
