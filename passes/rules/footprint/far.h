/* What a fade gives way to: the pattern's mean, with as many of its harmonics as the plan asks for.
 *
 * Where an edge cuts a pattern at a level that is not known, such as a radius in a uniform, it is
 * the share of the pattern's values that lie beyond the level, worked out at run time. */
#ifndef BL_RULES_FOOTPRINT_FAR_H
#define BL_RULES_FOOTPRINT_FAR_H

#include "rules/contract/rewriter.h"

bl_ref bl_far_value(bl_rewriter *r, bl_ref ref);

#endif
