/* The rule "sides": what follows an edge is worked out on each side of it, and the results are
 * weighted by coverage. That is exact for any arithmetic, such as a tone curve or an if chain. */
#ifndef BL_RULES_CLOSED_SIDES_H
#define BL_RULES_CLOSED_SIDES_H

#include "rules/rewrite.h"

/* Reads the means of bl_switching_of's inputs. 0 if there are none, or too many sides. */
bl_ref bl_sides_mean(bl_rewriter *r, bl_ref ref);

#endif
