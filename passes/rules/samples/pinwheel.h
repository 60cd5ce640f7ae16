/* One probe for each pixel, which says whether its quad needs samples. */
#ifndef BL_RULES_SAMPLES_PINWHEEL_H
#define BL_RULES_SAMPLES_PINWHEEL_H

#include "rules/samples/average.h"

/* Each node of the region at the pixel's probe. */
bl_map bl_take_probe(bl_rewriter *r, const bl_region *region);

/* The plane through a value of this probe and of its two neighbours. */
typedef struct bl_probed_plane {
    bl_ref centre, slope[2]; /* at the pixel's centre, and per pixel */
    bl_ref step[2];          /* from probe to probe */
} bl_probed_plane;

bl_probed_plane bl_plane_through(bl_rewriter *r, bl_ref probed);

/* Samples are wanted where the probes differ. Elsewhere the values lie on the probes' plane. */
bl_demand bl_demand_of_probes(bl_rewriter *r, const bl_region *region, const bl_map *probe);

#endif
