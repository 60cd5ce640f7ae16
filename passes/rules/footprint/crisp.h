/* Crisp where nothing aliases.
 *
 * An edge on a pixel boundary does not alias, yet a Gaussian turns a border of 0, 1, 0 into 0.16,
 * 0.70, 0.16. So an edge along a pixel axis gets a kernel one pixel wide, which is exact there and
 * still slides smoothly. A pattern gets it only if its period is a whole number of pixels, as any
 * other beats against them. What is fixed to the window cannot slide, and gets it only on a
 * boundary. Each of these is the constant false, or 1, where that cannot be. */
#ifndef BL_RULES_FOOTPRINT_CRISP_H
#define BL_RULES_FOOTPRINT_CRISP_H

#include "rules/contract/rewriter.h"

/* Whether an edge of `x` runs along a pixel axis; `gap` is its distance from the edge's level. */
bl_ref bl_is_along_an_axis(bl_rewriter *r, bl_ref x, const bl_gradient *gap);
/* What to scale the variance of a phase of `x` by. */
bl_ref bl_crisp_narrowing(bl_rewriter *r, bl_ref x, bl_ref variance);
/* Whether a pattern that cannot move has this end of its pulses on a pixel boundary. If it can, 0.
 */
bl_ref bl_ends_on_boundary(bl_rewriter *r, bl_ref x, bl_moments phase, bl_ref end);

#endif
