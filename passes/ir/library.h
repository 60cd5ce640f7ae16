/* The builtin library, as the rules use it. Its GLSL is compiled when Bandlimit is built. */
#ifndef BL_IR_LIBRARY_H
#define BL_IR_LIBRARY_H

#include "ir/graph.h"

enum { BL_MAX_RESULTS = 4 };

typedef struct bl_results {
    bl_ref at[BL_MAX_RESULTS];
} bl_results;

/* The scalars that the builtin of this name returns, given all those that it takes. The name must
 * not be overloaded. */
bl_results bl_builtin_results(bl_graph *g, const char *name, const bl_ref *args, uint32_t count);

#define BL_BUILTIN(g, name, ...)                                                                   \
    bl_builtin_results(g, name, (bl_ref[]){__VA_ARGS__},                                           \
                       sizeof((bl_ref[]){__VA_ARGS__}) / sizeof(bl_ref))

#endif
