/* Carries filtered means through an operation that has no rule of its own. */
#ifndef BL_RULES_FOOTPRINT_BLEND_H
#define BL_RULES_FOOTPRINT_BLEND_H

#include "rules/contract/rewriter.h"

/* The operation on its operands' means. A select on a filtered condition is a blend, from which a
 * side that is not finite is left out. */
bl_moments bl_on_means(bl_rewriter *r, bl_ref ref);
/* `a` over a share `p` of the pixel and `b` over the rest. They stand for `select`'s sides. */
bl_ref bl_blend(bl_rewriter *r, bl_ref select, bl_ref p, bl_ref a, bl_ref b);
/* Whether the shader has a switch nearer to its upper end, at the pixel's centre. */
bl_ref bl_is_on_at_centre(const bl_rewriter *r, bl_ref ref);
/* bl_coverage_of. Where the switch reads no number, which an outer edge may hide, one of its ends.
 */
bl_ref bl_sound_coverage(bl_rewriter *r, bl_ref ref);
/* An estimate of the value's mean, kept within what the value can be. */
bl_ref bl_within_range(const bl_rewriter *r, bl_ref ref, bl_ref mean);

#endif
