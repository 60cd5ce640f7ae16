/* The mean of an edge on a field from a texture. */
#ifndef BL_RULES_FOOTPRINT_FIELD_EDGE_H
#define BL_RULES_FOOTPRINT_FIELD_EDGE_H

#include "intent/field.h"
#include "rules/contract/rewriter.h"

/* Four more lookups are made where a pixel spans more than `most_texels`. */
bl_ref bl_field_edge_mean(bl_rewriter *r, const bl_field_edge *edge, float most_texels);

/* A select as a blend of its sides. `mean_of` gives the mean of each of its tests, or 0 for one
 * that is to stay as it is. */
bl_ref bl_blend_tests(bl_rewriter *r, bl_ref select,
                      bl_ref (*mean_of)(bl_rewriter *r, bl_ref test));

#endif
