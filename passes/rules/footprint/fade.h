/* Fades: whatever its rule, a pattern can give way to its far field as the footprint covers more of
 * its periods. */
#ifndef BL_RULES_FOOTPRINT_FADE_H
#define BL_RULES_FOOTPRINT_FADE_H

#include "rules/rewrite.h"

/* `near`, faded as the plan says for `ref`. */
bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near);
/* The share of `near` that the fade leaves. */
bl_ref bl_contrast_kept(bl_rewriter *r, bl_ref ref);

/* See bl_rules. */
bl_ref bl_try_fades(const bl_subject *s, const bl_plan *plan, bl_ref ref, const float *rates,
                    bl_ref *kept, uint32_t count);

#endif
