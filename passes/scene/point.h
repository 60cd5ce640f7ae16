/* Runs a value at one made-up point, to tell the size of its own constants. */
#ifndef BL_SCENE_POINT_H
#define BL_SCENE_POINT_H

#include "ir/graph.h"

/* `ref`, if every float that it is given and every derivative were `number`, and all else 1. */
float bl_value_where_all_are(bl_graph *g, bl_ref ref, float number);

#endif
