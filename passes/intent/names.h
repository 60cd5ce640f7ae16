/* What the names in the source say. A name is only ever a reason to leave something alone. */
#ifndef BL_INTENT_NAMES_H
#define BL_INTENT_NAMES_H

#include "ir/graph.h"

/* The name of the uniform, the input or the texture that `ref` is one scalar of; else NULL. */
const char *bl_source_name(const bl_graph *g, bl_ref ref);

/* Whether the name's last member has one of `words`, which are in lower case, each with a space
 * after it. "id " is in `objectID` and `u_id2`, and not in `grid`. One may span words of the name,
 * as "screensize " does in `SCREEN_SIZE`. `name` may be NULL. */
bool bl_has_word(const char *name, const char *words);

#endif
