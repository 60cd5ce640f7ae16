/* The sampling rule, which is sound on any code. */
#ifndef BL_RULES_SAMPLES_SAMPLE_H
#define BL_RULES_SAMPLES_SAMPLE_H

#include "rules/samples/region.h"

/* The values with moments of their own from which the samples of `ref` are drawn. */
bl_refs bl_drawn_inputs(bl_rewriter *r, bl_ref ref);

/* Samples the roots together, and gives each one's moments. */
void bl_rule_sample(bl_rewriter *r, bl_refs roots, const bl_choice *choice, bl_moments *moments);

/* The two ways to average a region. Each gives the mean of each of its values. */
bl_ref *bl_average_shared(bl_rewriter *r, bl_region region, const bl_choice *choice);
bl_ref *bl_average_unshared(bl_rewriter *r, const bl_region *region, const bl_choice *choice);

/* Whether so many copies of the region are better written out than looped over. */
bool bl_is_worth_unrolling(const bl_region *region, unsigned count);

#endif
