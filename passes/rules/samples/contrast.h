/* Adaptive sampling: whether a pixel takes all its samples, or only one at its centre. */
#ifndef BL_RULES_SAMPLES_CONTRAST_H
#define BL_RULES_SAMPLES_CONTRAST_H

#include "rules/samples/region.h"

/* By the contrast test if the settings give a threshold; else by the distance to the region's
 * causes if the choice is adaptive; else the constant true. With fine derivatives it is the same
 * in all four pixels of a quad. */
bl_ref bl_region_wants_samples(bl_rewriter *r, const bl_region *region, const bl_choice *choice);

/* -1 or 1: where in the quad this pixel is, on axis 0 or 1. */
bl_ref bl_quad_side(bl_rewriter *r, int axis);

#endif
