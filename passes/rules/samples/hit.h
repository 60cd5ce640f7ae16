/* March once, and sample only the shading of the hit.
 *
 * Each pixel marches a second ray. Where the results of all eight lie on a plane, they hit one
 * smooth surface. Samples then move those results along the plane, and skip the loops. */
#ifndef BL_RULES_SAMPLES_HIT_H
#define BL_RULES_SAMPLES_HIT_H

#include "rules/samples/average.h"

/* NULL unless the region spends most of its time in marches, and draws a pattern after them. */
const bl_shortcut *bl_shortcut_to_hit(bl_rewriter *r, const bl_region *region, const bl_map *probe,
                                      const bl_demand *demand);

#endif
