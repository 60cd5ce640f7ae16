/* How far a picture is from the truth. Colours are clamped to [0, 1], no gamma is applied, and
 * pixels whose alpha in the truth is 0 are left out. */
#ifndef WB_MEASURE_METRICS_H
#define WB_MEASURE_METRICS_H

#include "support/image.h"

/* RMS over pixels and RGB. A pixel with a NaN is wholly wrong. NaN if no pixel counts. */
double wb_rms_error(const wb_image *picture, const wb_image *truth);

/* Pixels with a NaN where the truth has none, silhouettes included. */
size_t wb_count_nans(const wb_image *picture, const wb_image *truth);

/* The RMS amplitude of the part of the error that repeats with the 2x2 quad, beyond what noise of
 * that strength would show by chance. About 0.002 is half a step of an 8-bit target. */
double wb_quad_pattern(const wb_image *picture, const wb_image *truth);

size_t wb_count_measured(const wb_image *truth);

/* Black through red and yellow to white at an error of WB_ERROR_MAP_FULL. NaN is cyan, and pixels
 * that are left out are dark blue. */
wb_image wb_error_map(const wb_image *picture, const wb_image *truth);

#define WB_ERROR_MAP_FULL 0.5

#endif
