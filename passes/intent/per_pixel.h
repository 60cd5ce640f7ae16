/* Values that describe one pixel, told from the facts of their operands alone. They are exempt
 * under every rule, and so decide which values a plan file can name: widening either test would
 * orphan stored plans. Wider ones belong in pixels.h and ramps.h. */
#ifndef BL_INTENT_PER_PIXEL_H
#define BL_INTENT_PER_PIXEL_H

#include "analysis/facts.h"

/* A smoothstep, a quotient or a product whose width comes from a derivative. */
bool bl_is_sized_by_derivative(const bl_facts *f, bl_ref ref);
/* Whether such a value sizes noise. That filters its edge, and not the noise under it. */
bool bl_cuts_noise(const bl_facts *f, bl_ref ref);
/* The ramp of such an edge. No formula may widen it, and a fade alone leaves half of its error, so
 * it is left to samples. */
bool bl_is_filtered_edge_on_noise(const bl_facts *f, bl_ref ref);
/* The pixel's number, its place in a small tile, its own texel, or grain. */
bool bl_differs_by_pixel(const bl_facts *f, bl_ref ref);

#endif
