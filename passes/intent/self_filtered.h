/* A self-filtered pattern repeats, and takes the width of its edges from the shader's derivatives.
 * Position reaches it only through the phases of wraps, cells and waves, and through derivatives of
 * those same coordinates, so it can be run at compile time at any distance. */
#ifndef BL_INTENT_SELF_FILTERED_H
#define BL_INTENT_SELF_FILTERED_H

#include "analysis/facts.h"
#include "scene/floor.h"

enum { BL_PATTERN_AXES = BL_FLOOR_AXES };

typedef struct bl_self_filtered {
    bl_ref root;
    bl_refs cone; /* the code between the coordinates and the root */
    uint32_t axes;
    bl_ref coordinates[BL_PATTERN_AXES], periods[BL_PATTERN_AXES]; /* the shortest, and uniform */
    bool has_settings; /* its shape depends on a uniform */
    bool has_twin;     /* the shader reads one of its cells outside it too */
} bl_self_filtered;

/* Whether `ref` is the whole of such a pattern, short of any uniform scale and shift, and the
 * shader only shows it. */
bool bl_find_self_filtered(const bl_facts *f, bl_refs roots, bl_ref ref, bl_self_filtered *pattern);

/* The pattern with its derivatives multiplied by `gain`. `shifts` moves each coordinate, and may be
 * NULL. */
bl_ref bl_pattern_with(const bl_facts *f, const bl_self_filtered *pattern, bl_ref gain,
                       const bl_ref *shifts);

#endif
