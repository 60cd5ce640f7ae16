/* Sample patterns in the unit square, for any count above zero.
 *
 * A pattern is a list of cells, and a pixel's seed puts one point anywhere in each. A cell with no
 * extent is a fixed point. Patterns whose points depend on each other (Poisson, Halton) instead
 * slide round the square as a whole, which keeps their spacing. Only exact arithmetic is used, so
 * every machine makes the same points. */
#ifndef BL_SAMPLING_PATTERN_H
#define BL_SAMPLING_PATTERN_H

#include "sampling/kinds.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct bl_cell {
    double x, y; /* its centre */
    double width, height;
} bl_cell;

typedef struct bl_point {
    double x, y;
} bl_point;

/* Fills in `count` cells. `variant` picks among Poisson's many sets; shaders use 0. The quad
 * pattern gives what serves where samples cannot be shared: the most even lattice with one point
 * in each row and column. */
void bl_pattern_cells(bl_pattern pattern, unsigned count, uint32_t variant, bl_cell *cells);

/* The point in cell number `index` for the pixel with this seed. */
bl_point bl_pattern_point(bl_pattern pattern, const bl_cell *cells, unsigned index, uint32_t seed);

/* Whether the seed matters, and whether it does so by sliding the whole pattern. */
bool bl_pattern_is_random(bl_pattern pattern);
bool bl_pattern_slides(bl_pattern pattern);

/* The least distance between two of `count` Poisson points, measured round the square's edges. */
double bl_poisson_distance(unsigned count);

/* A step through `count` slots that visits all and keeps successive ones far apart. */
unsigned bl_scattering_stride(unsigned count);

#endif
