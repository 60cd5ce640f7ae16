/* The two ways to average a region over the pixel. */
#ifndef BL_RULES_SAMPLES_AVERAGE_H
#define BL_RULES_SAMPLES_AVERAGE_H

#include "rules/samples/region.h"

/* Each gives the mean of each of the region's values where `wanted` holds, and takes no samples
 * elsewhere. To be shared, `wanted` must be the same over the quad. */
bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, unsigned count, bl_ref wanted);
bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, unsigned count, bl_ref wanted);

/* `sum`, under a real branch on `wanted`, and 0 where that fails. No derivative goes under it. */
static inline bl_ref bl_where_wanted(bl_graph *g, bl_ref wanted, bl_ref sum) {
    if (bl_equals(g, wanted, 1)) return sum;
    return bl_select(g, bl_branch_on(g, wanted), sum, bl_float(g, 0));
}

#endif
