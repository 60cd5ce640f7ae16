/* A lookup's footprint in its texture, and further lookups within that footprint. */
#ifndef BL_RULES_FOOTPRINT_TAPS_H
#define BL_RULES_FOOTPRINT_TAPS_H

#include "rules/contract/rewriter.h"

/* The jumps that `ref` reads, and the code between them and it. */
bl_refs bl_from_jumps_to(const bl_facts *f, bl_ref ref);

/* A change per pixel, along the screen's x and y. */
typedef struct bl_slopes {
    bl_ref along[2];
} bl_slopes;

/* Those of a coordinate outside any loop, as if it did not jump where it wraps. */
bl_slopes bl_unwrapped_slopes(const bl_rewriter *r, bl_ref coordinate);
/* How far the coordinate moves over this many pixels. */
bl_ref bl_shift_over(bl_graph *g, bl_slopes slopes, float x, float y);

/* A lookup of a flat image at another position. One whose level the quad chose takes it from the
 * coordinates' `slopes` instead, so that it can stand under a branch. */
bl_ref bl_tap(bl_graph *g, bl_ref lookup, const bl_ref position[2], const bl_slopes slopes[2]);

#endif
