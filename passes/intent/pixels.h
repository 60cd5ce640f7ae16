/* Pixels are not geometry: what is computed from whole pixel numbers is meant to differ from one
 * pixel to the next. Each of these sets `marks`, by reference, for the values that it finds. */
#ifndef BL_INTENT_PIXELS_H
#define BL_INTENT_PIXELS_H

#include "intent/clues.h"

/* Wraps, cells and waves that repeat within a few whole pixels, or faster than pixels can show. */
void bl_mark_dithers(const bl_clues *c, bool *marks);
/* Edges, cells and wraps of a value that a dither has gone into. */
void bl_mark_dithered_tests(const bl_clues *c, bool *marks);
/* Wraps and cells whose borders stay between pixels. */
void bl_mark_blocks(const bl_clues *c, bool *marks);
/* Tests that pick one row, column, diagonal or pixel by a band that is narrower than it. */
void bl_mark_pixel_tests(const bl_clues *c, bool *marks);
/* The cells that pick a bit out of a number, as in a font of one bit a pixel. */
void bl_mark_bitmaps(const bl_clues *c, bool *marks);
/* The cells that the values in `is_read` are counted from. It adds to those. */
void bl_mark_cells_under(const bl_facts *f, bool *is_read, bool *marks);
/* Equalities that hold only along a line. */
void bl_mark_equalities(const bl_clues *c, bool *marks);

#endif
