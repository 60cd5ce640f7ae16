/* Samples that lie alike in every pixel can beat with a pattern that is finer than they are. A
 * whole area then meets the same few phases, and is too bright or too dark. So under such a pattern
 * each pixel moves all its samples by a random part of a pixel, and the area's mean is right. */
#ifndef BL_RULES_SAMPLES_JITTER_H
#define BL_RULES_SAMPLES_JITTER_H

#include "rules/samples/region.h"

/* The region with its inputs so moved. They stay where they are in pixels that span little. */
bl_region bl_jittered(bl_rewriter *r, const bl_region *region);

#endif
