/* Runs a pattern at compile time, at points scattered over many of its periods.
 *
 * A pattern is a value that position and uniforms reach only through the phases of wraps, cells and
 * waves. Nothing about it is made up here: these are all the values that it can take. */
#ifndef BL_SCENE_SCATTER_H
#define BL_SCENE_SCATTER_H

#include "analysis/facts.h"
#include "ir/evaluate.h"

enum { BL_SCATTER_LANES = 512, BL_SCATTER_ROUNDS = 6, BL_PAIRED_ROUNDS = 2 };

typedef struct bl_scatter_term {
    bl_ref phase, coordinate;
    float period; /* of the phase, along the coordinate */
} bl_scatter_term;

typedef struct bl_scatter {
    const bl_facts *f;
    bl_ref root;
    BL_LIST(bl_scatter_term) terms;
    bool is_skewed; /* a phase may follow several coordinates */
    bl_evaluator evaluator;
} bl_scatter;

/* Moves each point along each axis, by a random number of periods from `least` to `least + span`.
 */
typedef struct bl_scatter_move {
    float least, span;
    bool is_joint; /* by the same number on all axes */
    uint32_t still,
        backwards; /* an axis that stays, and one that goes the other way; or BL_NO_AXIS */
} bl_scatter_move;

#define BL_NO_AXIS UINT32_MAX

/* False if `ref` is no pattern. */
bool bl_start_scatter(const bl_facts *f, bl_ref ref, bl_scatter *scatter);
/* The root at a round's points. In the paired rounds, each odd lane is a nudge from the last.
 * `move` may be NULL. */
void bl_scatter_round(const bl_scatter *scatter, uint32_t round, const bl_scatter_move *move,
                      float values[BL_SCATTER_LANES]);
/* For each coordinate, the phase with its longest period. None if they are skewed. */
bl_refs bl_scatter_axes(const bl_scatter *scatter);

/* Whether a uniform's place within a cell goes into the pattern. */
bool bl_is_slice(const bl_scatter *s);

#endif
