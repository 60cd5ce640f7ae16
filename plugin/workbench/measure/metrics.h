/* How far a picture is from the truth. Colours are clamped to [0, 1], no gamma is applied, and
 * pixels whose alpha in the truth is 0 are left out. */
#ifndef WB_MEASURE_METRICS_H
#define WB_MEASURE_METRICS_H

#include "support/image.h"

/* RMS over pixels and RGB. A pixel with a NaN is wholly wrong. NaN if no pixel counts. */
double wb_rms_error(const wb_image *picture, const wb_image *truth);

/* The same between two pictures, over the pixels that the truth counts. */
double wb_rms_apart(const wb_image *picture, const wb_image *other, const wb_image *truth);

/* Pixels with a NaN where the truth has none, silhouettes included. */
size_t wb_count_nans(const wb_image *picture, const wb_image *truth);

/* The RMS amplitude of the part of the error that repeats with the 2x2 quad, beyond what noise of
 * that strength would show by chance. About 0.002 is half a step of an 8-bit target. */
double wb_quad_pattern(const wb_image *picture, const wb_image *truth);

/* The most that any channel of any pixel differs between two pictures. */
double wb_largest_change(const wb_image *picture, const wb_image *plain);

/* The colours that lie outside the plain shader's range, unclamped. Each channel's range is what
 * the plain picture and the truth span. */
typedef struct wb_breach {
    size_t pixels; /* outside by over 0.01, or by over 1% of a range that is wider than 1 */
    double excess; /* how far outside the furthest is */
} wb_breach;
wb_breach wb_find_breach(const wb_image *picture, const wb_image *plain, const wb_image *truth);

size_t wb_count_measured(const wb_image *truth);

/* Black through red and yellow to white at an error of WB_ERROR_MAP_FULL. NaN is cyan, and pixels
 * that are left out are dark blue. */
wb_image wb_error_map(const wb_image *picture, const wb_image *truth);

#define WB_ERROR_MAP_FULL 0.5

#endif
