/* What the shader makes of a value. A colour can be blended with its neighbour's; an index, a key
 * or a coordinate cannot, as the blend of two is a third that means something else. */
#ifndef BL_ANALYSIS_USES_H
#define BL_ANALYSIS_USES_H

#include "analysis/facts.h"

enum {
    BL_USED_AS_DATA = 1, /* it is rounded, wrapped, matched or differentiated, or leads a lookup */
    BL_USED_IN_TEST = 2, /* it is compared with something */
    BL_USED_IN_CURVE = 4 /* a power, a root or a divisor, as in a tone curve */
};

/* The uses of `ref` and of all that is worked out from it. None, if it is only shown. */
unsigned bl_uses_of(const bl_facts *f, bl_ref ref);

/* Whether it is the only lookup of its texture, and reads floats at a point of a flat image. */
bool bl_is_lone_picture(const bl_facts *f, bl_ref lookup);

/* Whether any lookup but this one has `coordinate` for its first. */
bool bl_is_read_by_another(const bl_facts *f, bl_ref lookup, bl_ref coordinate);

/* How many lookups the roots make, counting one in a loop once. */
uint32_t bl_count_lookups(bl_graph *g, bl_refs roots);

#endif
