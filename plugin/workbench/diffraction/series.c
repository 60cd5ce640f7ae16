/* The terms of the series grow to about e^x before they cancel to a sum of size 1, so rounding, not
 * truncation, limits the depth. Heights are measured from the middle of their range, which halves
 * x and changes only the phase of the sum. The truncation bound takes no credit for that. */
#include "diffraction/series.h"

#include <float.h>
#include <math.h>

static const double TOLERANCE = 1e-7;

double series_phase(double height) {
    return 2.0 * (2.0 * M_PI / SHORTEST_WAVELENGTH) * height;
}

double series_bound(double depth, int terms) {
    double x = series_phase(depth), bound = exp(x);
    for (int n = 1; n <= terms + 1; n++) bound *= x / n;
    return bound;
}

double series_rounding(double depth) {
    return 2.0 * FLT_EPSILON * exp(series_phase(0.5 * depth));
}

bool series_choose(double depth, int *terms, wb_error *error) {
    if (depth > SERIES_MAX_DEPTH * (1.0 + 1e-9))
        return wb_fail(
            error,
            "the field is %.4g um deep, too deep for the series in float32: its terms would "
            "cancel and leave rounding errors. The limit is %g um; check the unit, and "
            "level a tilted scan",
            depth, SERIES_MAX_DEPTH);
    for (*terms = 0; series_bound(depth, *terms) > TOLERANCE;) ++*terms;
    return true;
}
