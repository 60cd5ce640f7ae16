/* Code that is run at several values of one wave, with what the runs share taken out.
 *
 * Each value is kept as a sum of terms, a coefficient that does not read the wave times a part that
 * does. Dot products then apply to the coefficients, which are equal from run to run and so are one
 * node. A normal that the wave tilts never has to be formed. */
#ifndef BL_RULES_FOOTPRINT_EXPANSION_H
#define BL_RULES_FOOTPRINT_EXPANSION_H

#include "ir/build.h"

/* `root` as it would be if `wave` were `setting`. `cone` holds the code between them, operands
 * first. The result rounds differently from the shader's own. */
bl_ref bl_expand(bl_graph *g, bl_ref root, bl_refs cone, bl_ref wave, bl_ref setting);

#endif
