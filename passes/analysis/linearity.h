/* Whether the mean of an operation is that operation on its operands' means. */
#ifndef BL_ANALYSIS_LINEARITY_H
#define BL_ANALYSIS_LINEARITY_H

#include "analysis/facts.h"

/* It is, if the operation is linear in its rough operands. */
bool bl_is_linear(const bl_facts *f, bl_ref ref);
/* It may be: of a product or a choice if the operands are independent, and of a min or a max if it
 * seldom bites. */
bool bl_is_multilinear_or_bound(const bl_facts *f, bl_ref ref);

/* Whether the value is a fixed curve of directions in space, and of nothing else. */
bool bl_is_lighting(const bl_facts *f, bl_ref ref);

#endif
