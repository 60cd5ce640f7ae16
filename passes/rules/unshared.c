/* Samples that each pixel takes for itself. */
#include "rules/sample.h"
#include "sampling/samples.h"

bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, const bl_choice *choice) {
    bl_graph *g = r->g;
    unsigned count = choice->samples ? choice->samples : 1;
    bl_pixel_sample *samples = BL_NEW(g->arena, bl_pixel_sample, count);
    bl_unshared_lattice(count, r->s->sigma, samples);
    bl_ref *sums = bl_region_zeros(r, region), *values = bl_region_zeros(r, region);
    for (unsigned i = 0; i < count; i++) {
        bl_ref offset[] = {bl_float(g, samples[i].x), bl_float(g, samples[i].y),
                           bl_float(g, samples[i].time)};
        values = bl_region_at(r, region, offset, values);
        for (uint32_t k = 0; k < region->value_count; k++) sums[k] = bl_add(g, sums[k], values[k]);
    }
    for (uint32_t k = 0; k < region->value_count; k++)
        sums[k] = bl_scale(g, sums[k], 1 / (float)count);
    return sums;
}
