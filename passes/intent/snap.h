/* A coordinate is snapped if it moves in equal steps as a smooth position crosses a lattice:
 * (floor(p) + 0.5) / size, however that is spelled. */
#ifndef BL_INTENT_SNAP_H
#define BL_INTENT_SNAP_H

#include "analysis/facts.h"

typedef struct bl_snap {
    bl_ref position; /* a value of the shader; 0 if the coordinate is not snapped */
    bl_ref density;  /* uniform: steps for each unit of the position */
    bl_ref step;     /* uniform: what the coordinate gains at each */
    bl_ref start;    /* uniform: the coordinate before any */
    float phase;     /* the steps lie where position * density + phase is whole */
    bool truncates;  /* there is none at zero */
} bl_snap;

/* The coordinate may be an integer. */
bl_snap bl_snap_of(const bl_facts *f, bl_ref coordinate);

/* Whether it may land in the middle of its steps, as a snap to texels must. */
bool bl_is_centred(bl_graph *g, const bl_snap *snap);

/* The x of fract(x), mod(x, period) or x - floor(x); else 0. */
bl_ref bl_wrapped_by(const bl_graph *g, bl_ref ref);

/* The tile within which a position repeats, if it is a multiple of a wrap. */
typedef struct bl_tile {
    bl_ref low, span; /* 0 if there is none */
} bl_tile;

/* False if the position jumps in any other way, or reads a texture or a derivative. */
bool bl_find_tile(const bl_facts *f, bl_ref position, bl_tile *tile);

#endif
