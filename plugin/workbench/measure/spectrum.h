/* Power spectra of sample patterns, filters and pictures. */
#ifndef WB_MEASURE_SPECTRUM_H
#define WB_MEASURE_SPECTRUM_H

#include "sampling/kinds.h"
#include "support/image.h"

enum { WB_MOST_SPECTRUM_POINTS = 1024 };

typedef struct wb_spectrum {
    /* Frequencies from -limit to limit on both axes, with zero at (width / 2, height / 2). */
    double *power, limit;
    uint32_t width, height;
    /* The mean power in rings, outwards, without frequency zero. */
    double *ring_frequency, *ring_power;
    size_t ring_count;
} wb_spectrum;

/* Of `count` points in the unit square, averaged over several draws if they are random. White
 * noise has a power of one. Frequencies are in cycles per mean spacing, 1 / sqrt(count). */
wb_spectrum wb_pattern_spectrum(bl_pattern pattern, unsigned count);

/* The square of the filter's response. Frequencies are in cycles per pixel. */
wb_spectrum wb_filter_spectrum(bl_filter filter, double sigma);

/* Of the grey levels less their mean, under a Hann window. White noise has its variance as its
 * power. Frequencies are in cycles per pixel. */
wb_spectrum wb_picture_spectrum(const wb_image *picture);

void wb_spectrum_free(wb_spectrum *spectrum);

#endif
