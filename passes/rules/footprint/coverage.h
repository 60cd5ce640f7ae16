/* Coverage: the mean of a comparison, a sign, a smoothstep or a steep clamp. */
#ifndef BL_RULES_FOOTPRINT_COVERAGE_H
#define BL_RULES_FOOTPRINT_COVERAGE_H

#include "rules/contract/rewriter.h"

/* 0 for any other value. */
bl_ref bl_edge_mean(bl_rewriter *r, bl_ref ref);

#endif
