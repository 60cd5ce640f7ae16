/* Runs part of the graph at compile time, on many points at once.
 *
 * Lanes 4q to 4q + 3 form a quad, in reading order, so derivatives work. A lookup stands for a
 * fixed smooth function of its coordinates, and an opaque texture. Loops run, up to a limit. */
#ifndef BL_IR_EVALUATE_H
#define BL_IR_EVALUATE_H

#include "ir/arithmetic.h"
#include "ir/graph.h"

typedef struct bl_evaluation {
    uint32_t lanes;
    uint32_t max_turns; /* of the shader's own loops; see bl_turn_limit */
    /* Each may be NULL. */
    bl_stop *cut;   /* makes a node a leaf */
    bl_stop *holds; /* says which nodes outside loops a bl_holding applies to */
    void (*fill)(const void *context, bl_ref leaf, bl_scalar *lanes); /* else a leaf starts at 0 */
    const void *context;
} bl_evaluation;

typedef enum bl_holding {
    BL_HOLD_NOTHING,
    BL_HOLD_LAST_RUN, /* they keep the values that they have */
    BL_HOLD_PER_QUAD  /* they have one value in each quad */
} bl_holding;

typedef BL_LIST(struct bl_step) bl_steps;

typedef struct bl_evaluator {
    bl_graph *g;
    bl_evaluation how;
    bl_refs order;  /* the nodes that a run computes */
    bl_refs leaves; /* those that the caller fills in: inputs, uniforms and its own cuts */
    bl_map row_of;  /* node -> index in `rows` + 1 */
    BL_LIST(bl_scalar *) rows;
    bl_steps steps;
} bl_evaluator;

bl_evaluator bl_evaluator_create(bl_graph *g, const bl_ref *roots, uint32_t count,
                                 bl_evaluation how);
/* A node's value in each lane, or NULL when the roots do not read it. That of a BL_LOOP is how
 * often it went round when it last ran. */
bl_scalar *bl_lanes(const bl_evaluator *e, bl_ref ref);
void bl_evaluate(const bl_evaluator *e, bl_holding holding);
/* After a run: works out one more node, from what is there. */
const bl_scalar *bl_evaluate_also(bl_evaluator *e, bl_ref ref);

/* Where a loop at this depth is cut short. Nested loops get less, and sample loops run whole. */
uint32_t bl_turn_limit(uint32_t max_turns, uint32_t depth);

/* A number in [0, 1) that depends on nothing but the two keys. */
float bl_random(uint64_t stream, uint32_t index);

#endif
