/* The range of a float: bounds that hold wherever it is a number, by interval arithmetic. */
#ifndef BL_ANALYSIS_RANGE_H
#define BL_ANALYSIS_RANGE_H

#include "ir/graph.h"

typedef struct bl_range {
    float low, high; /* either may be infinite */
} bl_range;

/* `ranges` holds those of the node's operands, indexed by reference. */
bl_range bl_range_of_node(const bl_graph *g, bl_ref ref, const bl_range *ranges);

/* Whether operands in these ranges could make the node NaN or infinite. */
bool bl_may_be_undefined(const bl_graph *g, bl_ref ref, const bl_range *ranges);

/* Whether `ref` is a component of a vector of three that has been normalised. */
bool bl_is_direction(const bl_graph *g, bl_ref ref);

#endif
