/* Texture lookups, as rules see them: what one reads, and the same lookup made another way.
 *
 * A lookup is a BL_OPAQUE node, and its channels are the BL_PART nodes that read it. */
#ifndef BL_IR_LOOKUP_H
#define BL_IR_LOOKUP_H

#include "ir/graph.h"

#include <spirv/unified1/spirv.h>

typedef struct bl_lookup {
    const char *name;         /* of the texture's variable, without any index */
    const char *sampler_name; /* of a separate sampler; else the same as `name` */
    uint64_t texture;         /* equal for lookups of one texture, whatever their samplers */
    bl_recipe_kind kind;      /* IMPLICIT, FILTERED or FETCH */
    SpvDim dim;
    bool is_arrayed, is_integer;
    bool is_indexed; /* the texture is picked from an array by something that is not a constant */
    bool projects, gathers;
    uint32_t channels; /* of the result: 4, or 1 for a comparison that does not gather */

    bl_ref guard; /* it runs only where this holds, and gives zero elsewhere */
    /* The first `axes` are the position. A layer or the projection's divisor follows. They are
     * integers for a fetch that does not gather. */
    const bl_ref *coordinates;
    uint32_t coordinate_count, axes;
    bl_ref reference;           /* of a shadow comparison; like all that follow, 0 if it has none */
    bl_ref level, bias;         /* a fetch's level is an integer */
    const bl_ref *offset;       /* `axes` integers, in texels */
    const bl_ref *gradients[2]; /* `axes` floats along the screen's x, and along its y */
} bl_lookup;

/* Whether `ref` is a lookup, and if so what it is. `lookup` may be NULL. */
bool bl_lookup_of(const bl_graph *g, bl_ref ref, bl_lookup *lookup);
bl_ref bl_lookup_channel(bl_graph *g, bl_ref lookup, uint32_t channel);

/* The builders take a lookup and give one. They keep its guard, its offset and its reference; to
 * move those too, start from a copy made by bl_remake_mapped. */

/* At `coordinate_count` other coordinates. */
bl_ref bl_lookup_at(bl_graph *g, bl_ref lookup, const bl_ref *coordinates);
/* With `axes` gradients along x and along y, which its bias scales. It no longer needs the quad.
 * Like the next, 0 for a fetch, or where the target has no such lookup. */
bl_ref bl_lookup_with_gradients(bl_graph *g, bl_ref lookup, const bl_ref *along_x,
                                const bl_ref *along_y);
/* At this level, whatever its bias was. */
bl_ref bl_lookup_at_level(bl_graph *g, bl_ref lookup, bl_ref level);
/* The texels of level 0 along one axis, as a float of at least 1; 0 where the target cannot tell.
 */
bl_ref bl_lookup_size(bl_graph *g, bl_ref lookup, uint32_t axis);

#endif
