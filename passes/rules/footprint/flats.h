/* Values that flatten out, as an exponential or a smoothstep does.
 *
 * On its way to a flat, a value's slope keeps pointing at a level that the value never passes. An
 * edge that followed it would draw a crossing that is not there. */
#ifndef BL_RULES_FOOTPRINT_FLATS_H
#define BL_RULES_FOOTPRINT_FLATS_H

#include "analysis/facts.h"

/* Whether `x` may flatten out anywhere but at an end of its range, where its room shows it. In
 * a pattern any flat counts: a slope sees only one side of it, and the areas add up. */
bool bl_has_hidden_flat(const bl_facts *f, bl_ref x);
/* Whether two values may be one and the same over an area, as x and its clamp are. Their gap is
 * flat there. */
bool bl_may_move_as_one(const bl_facts *f, bl_ref a, bl_ref b);

#endif
