/* Each float as a constant plus multiples of other values, which tells whether two spellings differ
 * by a constant: `r + 0.01` and `r - 0.01`, or `d > r` and `d - r > 0`. */
#ifndef BL_ANALYSIS_SUMS_H
#define BL_ANALYSIS_SUMS_H

#include "ir/graph.h"

typedef struct bl_sum {
    double constant;
    double rest; /* the other terms, with a number drawn from its hash in place of each value */
} bl_sum;

/* By reference, for the nodes of `order`, which has operands first. */
const bl_sum *bl_find_sums(bl_graph *g, bl_refs order);

/* a + factor * b */
bl_sum bl_sum_with(bl_sum a, double factor, bl_sum b);
bool bl_is_constant_sum(bl_sum sum);

#endif
