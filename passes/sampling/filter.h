/* The pixel filters. At the default sigma of 0.5 each has its customary size, and it grows in
 * proportion to sigma:
 *
 *   gaussian    a standard deviation of 0.5 px     bspline    cubic, reaching 2 px
 *   box         one pixel                          hexagonal  regular, even, one pixel in area
 *   tent        reaching 1 px                      sinc       Lanczos window, reaching 2 px
 *
 * All integrate to one. Sigma must be above zero unless a function says otherwise. */
#ifndef BL_SAMPLING_FILTER_H
#define BL_SAMPLING_FILTER_H

#include "sampling/kinds.h"

/* The filter's value at an offset in pixels. */
double bl_filter_weight(bl_filter filter, double sigma, double x, double y);

/* How far the filter reaches along x, and at most along y. For the Gaussian, five sigma. */
double bl_filter_reach(bl_filter filter, double sigma);

/* The factor by which the filter scales a wave of this frequency, in cycles per pixel. */
double bl_filter_response(bl_filter filter, double sigma, double fx, double fy);

/* The standard deviation of the Gaussian that stands in for the filter: the one with the same
 * variance. Sinc's negative lobes cancel its variance, so it gets the one with the same response
 * at the Nyquist frequency. Sigma may be zero. */
double bl_filter_matched_sigma(bl_filter filter, double sigma);

#endif
