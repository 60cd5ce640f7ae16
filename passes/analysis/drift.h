/* Drift: how a value keeps growing as its coordinates do.
 *
 * floor(x) drifts as x does, so x - floor(x) has none, and neither has a wrap or a wave of x. A
 * value that compares, clamps or bends something that drifts can differ from one region of the
 * plane to the next, as a large disc among dots does. No one mean stands for such a value. */
#ifndef BL_ANALYSIS_DRIFT_H
#define BL_ANALYSIS_DRIFT_H

#include "analysis/facts.h"

/* Whether the keys of `coordinates`, and all uniforms, reach `root` only through phases. It may be
 * random from cell to cell. */
bool bl_is_stationary(const bl_facts *f, bl_ref root, const bl_map *coordinates);

/* Whether `root` is the same again each time one of these cells' numbers grows by `period`. It may
 * read any uniform. */
bool bl_repeats_every(const bl_facts *f, bl_ref root, bl_refs cells, uint32_t period);

#endif
