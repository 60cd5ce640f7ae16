/* How many terms of exp(ikwh) = sum of (ikwh)^n / n! a field needs, and how exact they are. */
#ifndef WB_DIFFRACTION_SERIES_H
#define WB_DIFFRACTION_SERIES_H

#include "support/error.h"

#define SHORTEST_WAVELENGTH 0.4
#define LONGEST_WAVELENGTH 0.7
#define SERIES_MAX_DEPTH 0.6
enum { SERIES_MAX_TERMS = 80 };

/* The largest kwh: at the shortest wavelength, with light and eye overhead. */
double series_phase(double height);

/* Lagrange's bound on what the powers after `terms` add: e^x x^(terms + 1) / (terms + 1)!. */
double series_bound(double depth, int terms);

/* A bound on what storing the terms and summing them in float32 adds to that. */
double series_rounding(double depth);

/* The fewest terms whose bound is at most 1e-7. Fails for a field too deep for float32. */
bool series_choose(double depth, int *terms, wb_error *error);

#endif
