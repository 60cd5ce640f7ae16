/* Jumps and waves that belong to an algorithm on textures. The marks are by reference. */
#ifndef BL_INTENT_LOOKUPS_H
#define BL_INTENT_LOOKUPS_H

#include "intent/clues.h"

/* Causes that read a lookup's value, or stand in a loop that makes lookups. */
void bl_mark_data_tests(const bl_clues *c, bool *marks);
/* Tests of whether a lookup is within its texture, or within some part of it. */
void bl_mark_bounds(const bl_clues *c, bool *marks);
/* Tests of whether a texture coordinate lies between 0 and 1. A mesh ends or has its seam there,
 * and a filtered edge would draw a line along that. */
void bl_mark_borders(const bl_clues *c, bool *marks);
/* Tests of a varying that does nothing but pick among lookups, as a sprite batch's slot does. */
void bl_mark_slots(const bl_clues *c, bool *marks);
/* Cells that pick a lookup's texel, and whose parity or other remainder is taken too. */
void bl_mark_texel_counts(const bl_clues *c, bool *marks);
/* Two waves of one frequency that multiply values from textures, and all that their angle
 * reads: a video signal's carrier, or a turn of complex numbers. */
void bl_mark_carriers(const bl_clues *c, bool *marks);

#endif
