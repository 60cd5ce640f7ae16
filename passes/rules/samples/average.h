/* The two ways to average a region over the pixel. */
#ifndef BL_RULES_SAMPLES_AVERAGE_H
#define BL_RULES_SAMPLES_AVERAGE_H

#include "rules/samples/region.h"

/* A cheaper region that gives the same values, in the quads where it is sound. */
typedef struct bl_shortcut {
    bl_region region;
    bl_ref is_sound;
} bl_shortcut;

/* Where samples are taken, and the region's values elsewhere. */
typedef struct bl_demand {
    bl_ref wanted;
    bl_ref *flat;
    /* NULL; else those values' slopes per pixel. Samples may then stop early if they agree. */
    bl_ref *slopes[2];
    const bl_shortcut *shortcut; /* may be NULL */
    bool is_pooled; /* `wanted` is the same over the quad, as shared samples need it to be */
} bl_demand;

/* Each gives the mean of each of the region's values. */
bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, unsigned count, bl_demand demand);
bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, unsigned count,
                            bl_demand demand);

/* `sum`, under a real branch on the demand. */
static inline bl_ref bl_where_wanted(bl_graph *g, const bl_demand *demand, bl_ref sum,
                                     bl_ref otherwise) {
    if (bl_equals(g, demand->wanted, 1)) return sum;
    return bl_select(g, bl_branch_on(g, demand->wanted), sum, otherwise);
}

#endif
