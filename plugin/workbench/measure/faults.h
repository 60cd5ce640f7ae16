/* The test for a wrong picture. A low error can be had by blurring; this test cannot be passed that
 * way. Colours are clamped to [0, 1], two of them are as far apart as their furthest channels, and
 * a window holds only the pixels that the truth counts. */
#ifndef WB_MEASURE_FAULTS_H
#define WB_MEASURE_FAULTS_H

#include "support/image.h"

typedef struct wb_faults {
    /* The truth and the plain picture are one flat colour over the 5x5 around the pixel, and this
     * picture is over 0.05 from it. */
    size_t stained;
    /* The mean over the 9x9 around the pixel is further from the truth's than the plain picture's
     * mean is anywhere in that window, by over 0.08. */
    size_t shifted;
    bool wrong; /* over 1% of the pixels are one or the other */
} wb_faults;

wb_faults wb_find_faults(const wb_image *picture, const wb_image *plain, const wb_image *truth);

/* The error map, with stained pixels in magenta and shifted ones in green. */
wb_image wb_fault_map(const wb_image *picture, const wb_image *plain, const wb_image *truth);

#endif
