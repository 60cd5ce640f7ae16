/* The picture of --plot: the BRDF over the hemisphere, seen from above. */
#ifndef WB_DIFFRACTION_HEMISPHERE_H
#define WB_DIFFRACTION_HEMISPHERE_H

#include "diffraction/spectra.h"

/* `incidence` is in degrees. A wavelength of 0 stands for white light. */
bool hemisphere_save(const char *path, const spectra *s, double incidence, double f0,
                     double wavelength, wb_error *error);

#endif
