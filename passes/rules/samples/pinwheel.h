/* One probe for each pixel, which says whether its quad needs samples. */
#ifndef BL_RULES_SAMPLES_PINWHEEL_H
#define BL_RULES_SAMPLES_PINWHEEL_H

#include "rules/samples/average.h"

/* Samples are wanted where the probes differ. Elsewhere the values lie on the probes' plane. */
bl_demand bl_probe_by_pinwheel(bl_rewriter *r, const bl_region *region);

#endif
