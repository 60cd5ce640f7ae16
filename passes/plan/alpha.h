/* Averaging colours of unequal alpha.
 *
 * Averaging each channel is right for a premultiplied or an opaque target. Under straight alpha it
 * mixes in the colour of what is clear, and leaves a dark ring: there the colour must be weighted
 * by alpha. In these, `values` has an entry for each of the shader's colours. */
#ifndef BL_PLAN_ALPHA_H
#define BL_PLAN_ALPHA_H

#include "analysis/facts.h"
#include "ir/lift.h"

/* For straight alpha: before filtering, and after. */
void bl_premultiply(const bl_shader *shader, bl_refs values);
void bl_unpremultiply(const bl_shader *shader, bl_refs roots, bl_refs values);

/* For each output whose alpha is in doubt, takes `values` only in the pixels across which alpha
 * stays the same. */
void bl_guard_against_rings(const bl_facts *f, const bl_shader *shader, bl_refs roots,
                            bl_refs values);

#endif
