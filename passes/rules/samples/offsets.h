/* Where a pixel's own samples fall and what they weigh, as values in the shader. */
#ifndef BL_RULES_SAMPLES_OFFSETS_H
#define BL_RULES_SAMPLES_OFFSETS_H

#include "rules/samples/region.h"
#include "sampling/samples.h"

typedef struct bl_offsets {
    bl_rewriter *r;
    bl_sampling sampling;
    bl_cell *cells;
    bl_pixel_sample *fixed; /* NULL when they depend on the seed */
    bl_ref seed;
} bl_offsets;

typedef struct bl_placed_sample {
    bl_ref offset[BL_AXES];
    bl_ref weight; /* fixed weights average exactly one; the others only over many pixels */
} bl_placed_sample;

/* For the pattern and the filter of the settings. */
bl_offsets bl_offsets_for(bl_rewriter *r, const bl_region *region, unsigned count);

/* `index` is an integer: a constant, or a loop's counter. */
bl_placed_sample bl_place_sample(const bl_offsets *offsets, bl_ref index);

#endif
