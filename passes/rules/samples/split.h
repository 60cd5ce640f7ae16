/* Two samples for a pixel that one edge runs through: one on each side, weighted by coverage.
 *
 * That is exact whatever follows the edge, such as a cell that is turned, hashed or nested. Only
 * where edges meet or crowd are more samples wanted. */
#ifndef BL_RULES_SAMPLES_SPLIT_H
#define BL_RULES_SAMPLES_SPLIT_H

#include "rules/samples/average.h"

/* Whether the region has edges whose distance can be worked out, and few enough. */
bool bl_can_split(const bl_rewriter *r, const bl_region *region);
/* The mean of each of the region's values, with `count` samples where edges crowd. */
bl_ref *bl_average_split(bl_rewriter *r, const bl_region *region, unsigned count);

#endif
