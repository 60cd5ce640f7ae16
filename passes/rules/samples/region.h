/* The part of the shader that is run once per sample.
 *
 * It reaches from the sampled values back to those that are smooth, which run once and are moved
 * along their slopes. What is uniform or exempt is not part of it. */
#ifndef BL_RULES_SAMPLES_REGION_H
#define BL_RULES_SAMPLES_REGION_H

#include "rules/rewrite.h"

typedef struct bl_region_input {
    bl_ref node, centre, slope[BL_AXES];
} bl_region_input;

typedef struct bl_region {
    bl_refs roots, cone;
    BL_LIST(bl_region_input) inputs;
    uint32_t
        value_count; /* per sample: each root, then the square of each whose variance is read */
    bool uses_quad;  /* it takes derivatives, so the whole quad must take the same offsets */
    bool is_own; /* it reads a value that belongs to this pixel alone: samples cannot be shared */
    uint32_t loop_count;
    bool is_risky; /* a sample could be NaN or infinite where the centre is not */
} bl_region;

bl_region bl_region_of(bl_rewriter *r, bl_refs roots);

/* The region's values at an offset: pixels on x and y, shutters on time. `previous` holds the last
 * sample's, or zeros, which stand in for any that is not finite; only a risky region reads it. */
bl_ref *bl_region_at(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES],
                     const bl_ref *previous);
/* `value_count` zeros. */
bl_ref *bl_region_zeros(bl_rewriter *r, const bl_region *region);

/* Whether the quad lies near enough to a cause in the region for one sample to be too few. It is
 * the same in all four pixels. */
bl_ref bl_region_is_near_a_cause(bl_rewriter *r, const bl_region *region);

#endif
