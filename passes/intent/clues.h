/* What the guesses have to go on. */
#ifndef BL_INTENT_CLUES_H
#define BL_INTENT_CLUES_H

#include "analysis/sums.h"
#include "intent/grid.h"
#include "ir/lift.h"

/* What the flags and the source's dialect say. */
typedef struct bl_brief {
    const bl_shader *shader;
    bl_refs roots;
    bool draws_a_colour;   /* as a Shadertoy source does */
    bool is_blend_known;   /* a flag says what alpha means */
    bool has_hard_discard; /* it is decided at the pixel's centre */
    bool guards_against_rings;
} bl_brief;

typedef struct bl_clues {
    bl_brief brief;
    const bl_facts *f;  /* with lookups exempt, and before any guess that needs these clues */
    const bl_sum *sums; /* by reference; the discard's values have them too */
    bl_grid grid;

    const bool *is_kink; /* by reference: see analysis/kinks.h */
} bl_clues;

/* A sum, a product or a conversion, of floats or of integers. */
static inline bool bl_is_linear_op(bl_op op) {
    return (op >= BL_ADD && op <= BL_NEG) || (op >= BL_IADD && op <= BL_IMUL) ||
           (op >= BL_F2S && op <= BL_U2F);
}

static inline bool bl_is_remainder(bl_op op) {
    return op == BL_FRACT || op == BL_MOD || op == BL_IAND || (op >= BL_SMOD && op <= BL_UMOD);
}

/* The scalars of one output. */
static inline bl_refs bl_channels_of(const bl_clues *c, const bl_output *output) {
    return (bl_refs){c->brief.shader->colours.at + output->first, output->count, 0};
}

#endif
