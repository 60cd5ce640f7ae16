/* Keeps the brightness of colours that pass 0 or 1, whatever the target is.
 *
 * An 8-bit target clamps each pixel and a float one is tone-mapped, so neither shows the linear
 * mean of a line of value 4. Such a colour is squeezed before it is averaged: what lies beyond the
 * display's range is scaled down to almost nothing. Afterwards it is stretched back. A flat 4 stays
 * 4, and a tenth of it on black gives 0.1. */
#ifndef BL_ANALYSIS_BRIGHTNESS_H
#define BL_ANALYSIS_BRIGHTNESS_H

#include "ir/graph.h"

/* The ends of a display's range that a colour passes. */
typedef struct bl_overshoot {
    bool below, above;
    bool far_above; /* by so much, as at a glow's pole, that even its squeezed excess would show */
} bl_overshoot;

bl_ref bl_squeeze(bl_graph *g, bl_ref colour, bl_overshoot sides);
/* The reverse. A value that was only squeezed comes back as it was. */
bl_ref bl_stretch(bl_graph *g, bl_ref mean, bl_overshoot sides);

/* The colour that `ref` is the squeeze of, with the sides; else `ref` itself, with none. */
bl_ref bl_before_squeeze(bl_graph *g, bl_ref ref, bl_overshoot *sides);

#endif
