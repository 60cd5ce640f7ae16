/* The scale of each input, measured from the causes that read it, so that a picture gets the same
 * views whatever unit it is written in.
 *
 * An extent is how far an input goes across one screen. The nearest view holds about one period of
 * the finest pattern, or a part of the smallest lone shape. The farthest holds thousands of periods
 * of the coarsest pattern, or the largest shape many times over. */
#ifndef BL_SCENE_UNITS_H
#define BL_SCENE_UNITS_H

#include "analysis/facts.h"
#include "ir/arithmetic.h"

#define BL_SCREEN_PIXELS 300.0f

typedef struct bl_units {
    bl_map numbers;    /* a varying's load -> its place in `extents` + 1 */
    float *own;        /* the shader's own unit of each, or 0 */
    bl_range *extents; /* in those units, as log2, from the nearest view's to the farthest's */
    bool place_causes; /* a cause reads an input */
} bl_units;

/* `typical` gives any leaf that is no input. */
typedef bl_scalar bl_typical(const void *context, bl_ref leaf);
const bl_units *bl_find_units(const bl_facts *f, uint32_t max_turns, bl_typical *typical,
                              const void *context);

/* How much of the input the shader's own constants scale to 1. */
float bl_unit_of(const bl_graph *g, const bl_units *units, bl_ref input);
/* In that unit, as log2. An input that no cause gives a scale, such as a colour or a normal, stays
 * near 1. */
bl_range bl_extent_of(const bl_graph *g, const bl_units *units, bl_ref input);

#endif
