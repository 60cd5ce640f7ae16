/* Tells from one evaluation whether samples would differ: whether a jump lies within the kernel's
 * reach, or a wave or ramp changes fast. */
#ifndef BL_RULES_SAMPLES_PROXIMITY_H
#define BL_RULES_SAMPLES_PROXIMITY_H

#include "rules/samples/region.h"

/* There is no telling for a cause in a loop, say. */
bool bl_can_tell_nearness(const bl_rewriter *r, const bl_region *region);
/* At the pixel's centre. The constant true if there is no telling. */
bl_ref bl_is_near_a_cause(bl_rewriter *r, const bl_region *region);
/* The same for one cause. */
bl_ref bl_is_near(bl_rewriter *r, bl_ref cause);
/* For each node of the region, a condition without which the roots do not read it. */
bl_map bl_find_needs(bl_rewriter *r, const bl_region *region);
/* Only what may be thinner than a pixel, in a copy whose lanes lie `spacing` pixels apart. */
bl_ref bl_is_near_a_hairline(bl_rewriter *r, const bl_region *region, const bl_map *copy,
                             float spacing);

#endif
