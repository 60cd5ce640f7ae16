/* What the parts of the writer that form vectors share. */
#ifndef BL_IR_WRITE_VECTORS_H
#define BL_IR_WRITE_VECTORS_H

#include "ir/write/writer.h"

/* spelling.c */
typedef struct bl_spelling {
    uint32_t opcode;  /* 0 for what is no operation on the lanes of floats */
    uint32_t builtin; /* of GLSL.std.450, or 0 */
    bl_ref args[3];
    uint32_t count;
    bool commutes;
    bool is_idiom; /* it stands for more than the one node */
} bl_spelling;

bl_spelling bl_spell(const bl_graph *g, bl_ref ref);

/* homes.c */
/* Where a node will be written. Only nodes that agree on both may share a vector. */
typedef struct bl_home {
    bl_ref loop; /* the innermost around it; 0 for none, and the node itself if it is in several */
    uint32_t side; /* the innermost branch around it, by a number of no other meaning */
} bl_home;

/* One for each node of the graph. */
bl_home *bl_find_homes(bl_graph *g, bl_refs roots, bl_refs cone);

#endif
