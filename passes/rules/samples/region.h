/* The part of the shader that is run once per sample.
 *
 * It reaches from the sampled values back to those that are smooth, which run once and are moved
 * along their slopes. What is uniform or exempt is not part of it. */
#ifndef BL_RULES_SAMPLES_REGION_H
#define BL_RULES_SAMPLES_REGION_H

#include "rules/contract/rewriter.h"

typedef struct bl_region_input {
    bl_ref node, centre, slope[BL_AXES];
    bool is_slow; /* all samples take it at the region's `drift` */
    bool
        is_magnified; /* an edge, a ramp or an exponential reads it, and nothing else that varies */
    bool is_cosine;   /* of a highlight, whose power would blow up a sample that passed 1 */
} bl_region_input;

typedef struct bl_region {
    bl_refs roots, cone;
    BL_LIST(bl_region_input) inputs;
    uint32_t
        value_count; /* per sample: each root, then the square of each whose variance is read */
    bool uses_quad;  /* it takes derivatives, so the whole quad must take the same offsets */
    bool is_own; /* it reads a value that belongs to this pixel alone: samples cannot be shared */
    bl_ref drift[2]; /* pixels; 0 for none */
    uint32_t loop_count;
    bool is_risky; /* a sample could be no number, or never end, where the centre is sound */
} bl_region;

bl_region bl_region_of(bl_rewriter *r, bl_refs roots);
/* The values with moments of their own from which the samples of `ref` are drawn. */
bl_refs bl_drawn_inputs(bl_rewriter *r, bl_ref ref);
/* Whether so many copies of the region are better written out than looped over. */
bool bl_is_worth_unrolling(const bl_region *region, unsigned count);

/* Each node of the region at an offset: pixels on x and y, shutters on time. */
bl_map bl_copy_region(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES]);
/* The `value_count` values of such a copy. Those of a spoilt one fail bl_is_finite. */
bl_ref *bl_region_values(bl_rewriter *r, const bl_region *region, const bl_map *copy);
bl_ref *bl_region_at(bl_rewriter *r, const bl_region *region, const bl_ref offset[BL_AXES]);
/* As the shader has them. */
bl_ref *bl_region_at_centre(bl_rewriter *r, const bl_region *region);

#endif
