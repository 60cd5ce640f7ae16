/* Runs part of the graph at compile time, on many points at once.
 *
 * Lanes 4q to 4q + 3 form a quad, in reading order, so derivatives work. What cannot be known here
 * (a texture, the result of a loop) is stood in for by a smooth function of its operands. */
#ifndef BL_IR_EVALUATE_H
#define BL_IR_EVALUATE_H

#include "ir/arithmetic.h"
#include "ir/graph.h"

typedef struct bl_evaluator {
    bl_graph *g;
    uint32_t lanes;
    bl_stop *cut;
    const void *context;
    bl_refs order;  /* the nodes that a run computes */
    bl_refs leaves; /* those that the caller fills in: inputs, uniforms and its own cuts */
    bl_map row_of;  /* node -> index in `rows` + 1 */
    BL_LIST(bl_scalar *) rows;
} bl_evaluator;

/* `cut` may be NULL; a node for which it holds becomes a leaf. */
bl_evaluator bl_evaluator_create(bl_graph *g, const bl_ref *roots, uint32_t count, uint32_t lanes,
                                 bl_stop *cut, const void *context);
/* A node's value in each lane, or NULL when the roots do not read it. */
bl_scalar *bl_lanes(const bl_evaluator *e, bl_ref ref);
void bl_evaluate(const bl_evaluator *e);
/* After a run: works out one more node, from what is there. A leaf that is new is zero. */
const bl_scalar *bl_evaluate_also(bl_evaluator *e, bl_ref ref);

/* A number in [0, 1) that depends on nothing but the two keys. */
float bl_random(uint64_t stream, uint32_t index);

#endif
