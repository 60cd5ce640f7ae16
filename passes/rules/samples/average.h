/* The two ways to average a region over the pixel. */
#ifndef BL_RULES_SAMPLES_AVERAGE_H
#define BL_RULES_SAMPLES_AVERAGE_H

#include "rules/samples/region.h"

/* Where samples are taken, and the region's values elsewhere. */
typedef struct bl_demand {
    bl_ref wanted;
    bl_ref *flat;
    /* NULL; else those values' slopes per pixel. Samples may then stop early if they agree. */
    bl_ref *slopes[2];
} bl_demand;

/* Each gives the mean of each of the region's values. With fine derivatives, `wanted` must be the
 * same over the quad. */
bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, unsigned count, bl_demand demand);
bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, unsigned count,
                            bl_demand demand);

/* `sum`, under a real branch on `wanted`. Only with fine derivatives does a quad go one way. */
static inline bl_ref bl_where_wanted(bl_rewriter *r, bl_ref wanted, bl_ref sum, bl_ref otherwise) {
    bl_graph *g = r->g;
    if (bl_equals(g, wanted, 1)) return sum;
    bool is_pooled = r->s->settings->fine_derivatives;
    return bl_select(g, is_pooled ? bl_branch_on(g, wanted) : bl_branch_per_pixel(g, wanted), sum,
                     otherwise);
}

#endif
