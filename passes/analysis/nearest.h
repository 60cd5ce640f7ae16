/* A search for the nearest of several things: a chain of tests, each of which asks whether its
 * candidate is nearer than the nearest so far. */
#ifndef BL_ANALYSIS_NEAREST_H
#define BL_ANALYSIS_NEAREST_H

#include "analysis/facts.h"

/* Whether `ref` is a select on such tests. They are no edges of the picture, as a later one may
 * overrule them. */
bool bl_is_step_of_search(const bl_facts *f, bl_ref ref);
/* The longest chain that such a select reads, last test first. Each is `candidate < nearest`. */
bl_refs bl_tests_of_search(const bl_facts *f, bl_ref step);

#endif
