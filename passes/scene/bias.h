/* Whether working on means would shift the brightness of a pattern that is seen from far away. */
#ifndef BL_SCENE_BIAS_H
#define BL_SCENE_BIAS_H

#include "analysis/facts.h"

/* Whether the value is a pattern, and this is close to its mean. */
bool bl_is_far_mean(const bl_facts *f, bl_ref pattern, float mean);
/* Whether the operation may be tried on its operands' means. A jump or a wave of a blend gives a
 * value that neither side has. After a lone edge, a curve errs over one pixel at most. On what
 * repeats it errs over whole areas, by as much as a uniform likes, so it must be seen not to. */
bool bl_may_take_means(const bl_facts *f, bl_ref ref);
/* Whether means may pass through a product, a choice or a bound that is not linear: nothing shows
 * its operands to depend on one another. */
bool bl_may_pass_means(const bl_facts *f, bl_ref ref);

#endif
