/* The pixel filter that the truth and the rival integrate, and where they sample it. */
#ifndef WB_MEASURE_KERNEL_H
#define WB_MEASURE_KERNEL_H

#include "measure/exposure.h"
#include "scene/setup.h"

typedef struct wb_kernel {
    float sigma;          /* of the Gaussian, in pixels */
    bool clamp;           /* whether each sample is clamped to [0, 1] before it is averaged */
    bool clamps_blend;    /* each sample once it has been blended with the background */
    wb_exposure exposure; /* for its filter and shutter */
} wb_kernel;

/* Follows -fbandlimit-sigma, unless that is 0, -fbandlimit-output, -filter and -time. With no word
 * on the output, it clamps as a display does, unless the picture is wanted as floats. */
wb_kernel wb_kernel_of(const wb_setup *setup);

/* A stratified Gaussian lattice: on each axis, one point in each of `count` equally likely strata.
 * Other filters take a weighted lattice, and the shifts share out the shutter evenly. */
wb_shift *wb_kernel_shifts(wb_kernel kernel, size_t count);

/* The same lattice, spread evenly over the pixel. */
wb_shift *wb_even_shifts(wb_kernel kernel, size_t count);

#endif
