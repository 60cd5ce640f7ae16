/* Whether the mean of an operation is that operation on its operands' means. */
#ifndef BL_ANALYSIS_LINEARITY_H
#define BL_ANALYSIS_LINEARITY_H

#include "analysis/facts.h"

/* It is, if the operation is linear in its rough operands. */
bool bl_is_linear(const bl_facts *f, bl_ref ref);
/* It may be: of a product or a choice if the operands are independent, and of a min or a max if it
 * seldom bites. */
bool bl_is_multilinear_or_bound(const bl_facts *f, bl_ref ref);

/* Whether a uniform, an input or a lookup reaches the value, short of its causes and of directions
 * in space. If none does, the planner's scene shows all that the value can do. */
bool bl_is_steered(const bl_facts *f, bl_ref ref);
/* Whether the operation may be tried on its operands' means. A jump or a wave of a blend gives a
 * value that neither side has. A curve of a pattern's mean is not the mean of the curve, and whatever
 * steers it can make the difference as large as it likes. After a lone edge it is one pixel wide. */
bool bl_may_take_means(const bl_facts *f, bl_ref ref);

#endif
