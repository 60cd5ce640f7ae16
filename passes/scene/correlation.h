/* How alike two values vary within a pixel, on average over made-up pixels. This is the sampled
 * estimate of Yang and Barnes. */
#ifndef BL_SCENE_CORRELATION_H
#define BL_SCENE_CORRELATION_H

#include "analysis/facts.h"

/* From -1 to 1, and 0 if it is too weak to tell from chance. */
float bl_sampled_correlation(const bl_facts *f, bl_ref a, bl_ref b);

#endif
