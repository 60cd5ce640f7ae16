/* Yang and Barnes's per-operation rules: adaptive Gaussian, Dorn's, box and tent. */
#ifndef BL_RULES_MOMENTS_MOMENTS_H
#define BL_RULES_MOMENTS_MOMENTS_H

#include "rules/rewrite.h"

/* The moments of a float or boolean that varies and is outside every loop, from its operands'. */
bl_moments bl_rule_moments(bl_rewriter *r, bl_ref ref);

#endif
