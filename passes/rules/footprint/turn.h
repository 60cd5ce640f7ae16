/* How far a highlight's normal turns from one pixel to the next. */
#ifndef BL_RULES_FOOTPRINT_TURN_H
#define BL_RULES_FOOTPRINT_TURN_H

#include "analysis/lobe.h"
#include "rules/contract/rewriter.h"

/* All of it is the same for every light, unless the normal is a light's mirrored direction. */
typedef struct bl_turn {
    bl_vector along[2]; /* the screen's x and y */
    bl_ref squared[2];  /* their squared lengths */
    bl_ref spread;      /* the sum of those */
} bl_turn;

bl_turn bl_turn_of(bl_graph *g, const bl_cosine *cosine);

/* The hardware's slope. One for the quad will do for the size of a footprint, and is cheaper. */
static inline bl_ref bl_quad_slope(bl_graph *g, bl_ref ref, int axis) {
    return bl_derivative_of(g, axis ? BL_DDY : BL_DDX, BL_ANY_DERIVATIVE, ref);
}

/* Conditions under which filtering shows. The first two are the same for every light. */
bl_ref bl_is_narrow(bl_graph *g, const bl_lobe *lobe);
/* It is, unless the host gave a direction that is too long. */
bl_ref bl_is_a_cosine(const bl_facts *f, const bl_lobe *lobe);
/* The spread is at least this share of the lobe's width. */
bl_ref bl_turns_by(bl_graph *g, const bl_turn *turn, const bl_lobe *lobe, float share);
/* The footprint comes near the lobe's core. */
bl_ref bl_reaches(bl_rewriter *r, const bl_turn *turn, const bl_lobe *lobe);

#endif
