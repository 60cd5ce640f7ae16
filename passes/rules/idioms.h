/* Closed forms for what real shaders do. Each works from the shader's own values at the pixel's
 * centre and their slopes, so a hash or an integer upstream is never disturbed. */
#ifndef BL_RULES_IDIOMS_H
#define BL_RULES_IDIOMS_H

#include "rules/rewrite.h"

/* The mean of a float, or the coverage of a boolean; the value itself where the rule has no form
 * for it. */
bl_ref bl_rule_idiom(bl_rewriter *r, bl_ref ref, bl_rule rule);

/* `near`, faded towards the plan's far-field mean for `ref`. */
bl_ref bl_fade(bl_rewriter *r, bl_ref ref, bl_ref near);

#endif
