/* Keeps the indices of a copy in range.
 *
 * A rule that copies code for another sample or cell can take an index where the shader's own never
 * goes. Into an array of known length, it is clamped. Into descriptors, which need not all be
 * bound, or a buffer of unknown length, the copy reads what the shader read, under the shader's
 * guard. */
#ifndef BL_IR_INDICES_H
#define BL_IR_INDICES_H

#include "ir/graph.h"

/* bl_remake, for a BL_OPAQUE. The result is `unknown` if the index had to stay and could not,
 * because it counts a loop that the copy replaces. */
bl_ref bl_remake_opaque(bl_graph *g, bl_ref ref, const bl_ref *args);

#endif
