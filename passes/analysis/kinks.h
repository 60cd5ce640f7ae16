/* A kink is a comparison whose choices agree where it flips, as at the knee of the sRGB curve or in
 * `if (d < best) best = d`. It bends a value as a min does, and makes no discontinuity. */
#ifndef BL_ANALYSIS_KINKS_H
#define BL_ANALYSIS_KINKS_H

#include "analysis/facts.h"

/* By reference: whether algebra alone shows the value to be one. That works inside loops, and where
 * the made-up scene never reaches the knee. */
const bool *bl_find_kinks(const bl_facts *f);

#endif
