/* What the compiler's flags say about sampling, for the renders that are held against its output.
 */
#ifndef WB_MEASURE_EXPOSURE_H
#define WB_MEASURE_EXPOSURE_H

#include "sampling/samples.h"
#include "scene/uniforms.h"

typedef struct wb_exposure {
    bl_sampling sampling;
    float shutter; /* 0 without -fbandlimit-time */
} wb_exposure;

/* The compiler must have accepted the flags. Without any: 16 samples on the lattice. */
wb_exposure wb_exposure_of(const wb_strings *flags);

/* The samples of the pixel with this seed, as shifts of a whole frame. Allocates. */
wb_shift *wb_exposure_shifts(const wb_exposure *exposure, uint32_t seed);

/* Option readers for a bl_pattern and a bl_filter. */
wb_option_reader wb_read_pattern, wb_read_filter;

#endif
