/* The conditions under which control reaches a point.
 *
 * Paths form a tree in which each branch has two children. Where control joins, two siblings give
 * back their parent, so the condition after an if is the one before it and not "c or not c". */
#ifndef BL_IR_PATH_H
#define BL_IR_PATH_H

#include "ir/graph.h"

typedef struct bl_path {
    const struct bl_path *parent;         /* NULL at the root */
    const struct bl_path *sibling;        /* the other side of the branch; NULL for a union */
    const struct bl_path *const *members; /* of a union: the branch sides that it joins */
    uint32_t member_count, depth;
    bl_ref step;    /* what holds here, given the parent */
    bl_ref whole;   /* what holds here */
    bl_ref uniform; /* the steps of that which are the same over the pixel */
} bl_path;

const bl_path *bl_path_root(bl_graph *g);
/* The side on which `condition` holds. The other is its sibling. */
const bl_path *bl_path_branch(bl_graph *g, const bl_path *from, bl_ref condition);
const bl_path *bl_path_common(const bl_path *a, const bl_path *b);
/* A union has no conditions until it is finished: a long switch makes many that it never needs. */
const bl_path *bl_path_join(bl_graph *g, const bl_path *a, const bl_path *b);
const bl_path *bl_path_finish(bl_graph *g, const bl_path *path);
/* A condition that holds on `a` and not on `b`. */
bl_ref bl_path_tell_apart(bl_graph *g, const bl_path *a, const bl_path *b);

#endif
