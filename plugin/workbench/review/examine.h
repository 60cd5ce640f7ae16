/* One question about one shader. A review asks each in a process of its own, since a driver may
 * crash or hang on a stranger's shader. */
#ifndef WB_REVIEW_EXAMINE_H
#define WB_REVIEW_EXAMINE_H

#include "support/json.h"
#include "support/memory.h"

/* Each gives an object, which has only a "failure" if the question could not be answered.
 *
 * change    "filtered", as in blslc's JSON: null, or what was filtered and its estimated cost
 * report    "lines", from the compiler's report, each with the "source" that it is about
 * cycles    "plain" and "bandlimited", on a Radeon
 * pictures  "plain", "bandlimited" and "truth", with the errors of the first two */
#define WB_QUESTIONS "change report cycles pictures"

/* `question` is a place among those. */
json_t *wb_examine(int question, const char *path, const wb_strings *flags);

#endif
