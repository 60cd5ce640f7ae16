/* Finds a uniform by the name that the user gave. */
#ifndef BL_ANALYSIS_UNIFORMS_H
#define BL_ANALYSIS_UNIFORMS_H

#include "ir/graph.h"

/* The scalar of that name, such as "frame.time" or "clock.x", among those that the roots read. If
 * there is none, the run fails with a message that names `purpose` and lists those there are. */
bl_ref bl_find_uniform(bl_graph *g, bl_refs roots, const char *name, const char *purpose);

#endif
