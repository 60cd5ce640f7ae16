/* Integrates all orders but the mirror one over the spectrum, for the shader's fast path. */
#ifndef WB_DIFFRACTION_STREAKS_H
#define WB_DIFFRACTION_STREAKS_H

#include "diffraction/polar.h"
#include "diffraction/spectra.h"

typedef struct streaks streaks;

/* How many maps cover s.z, from 0 to the largest that goes with each s.xy. */
int streaks_slices(const spectra *s);

/* Both arguments must outlive the result. */
streaks *streaks_create(const spectra *s, const polar_grid *grid);
void streaks_destroy(streaks *orders);

/* Draws a slice as three unblurred maps, of X, Y and Z over s.z squared. An order's power vanishes
 * with that square, and the quotient is smooth enough for few slices. */
void streaks_draw(const streaks *orders, int slice, float *const maps[3]);

#endif
