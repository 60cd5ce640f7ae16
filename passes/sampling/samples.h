/* One pixel's samples: a pattern, warped and weighted to a filter and spread over the shutter. */
#ifndef BL_SAMPLING_SAMPLES_H
#define BL_SAMPLING_SAMPLES_H

#include "sampling/pattern.h"

typedef struct bl_sampling {
    bl_pattern pattern; /* the quad pattern stands for its unshared lattice */
    bl_filter filter;
    double sigma; /* see filter.h; may be zero */
    unsigned count;
} bl_sampling;

/* Rounded so that a difference in the last digits of the C library's maths does not show. */
typedef struct bl_pixel_sample {
    float x, y;   /* pixels from the pixel's centre */
    float time;   /* shutters from the middle of the exposure: -0.5 to 0.5 */
    float weight; /* they sum to one; only sinc has negative ones */
} bl_pixel_sample;

/* Fills in the samples of the pixel with this seed, from the cells of bl_pattern_cells. */
void bl_pixel_samples(const bl_sampling *sampling, const bl_cell *cells, uint32_t seed,
                      bl_pixel_sample *samples);

/* The lattice for a Gaussian: up to 256 samples of equal weight, centred on the pixel. */
void bl_unshared_lattice(unsigned count, double sigma, bl_pixel_sample *samples);

/* The `reach` that the formulas take: how far the weighted pattern spreads, or else zero. */
double bl_sampling_reach(const bl_sampling *sampling);

/* Whether all samples weigh the same. */
bool bl_sampling_is_even(const bl_sampling *sampling);

#endif
