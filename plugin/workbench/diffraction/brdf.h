/* The relative BRDF on the CPU, as builtins/diffraction.glsl defines it. */
#ifndef WB_DIFFRACTION_BRDF_H
#define WB_DIFFRACTION_BRDF_H

#include "diffraction/spectra.h"

/* A unit vector in the field's frame. */
typedef struct direction {
    double x, y, z;
} direction;

/* In the plane of the x axis and the normal; positive angles lean towards +x. */
direction direction_in_plane(double degrees);

/* The Fresnel and geometry terms, for a material that reflects `f0` at normal incidence. */
double brdf_gain(direction light, direction eye, double f0);

double brdf_spectral(const spectra *s, direction light, direction eye, double f0,
                     double wavelength);

/* Adds the hemisphere, seen from above, to a square of `size` x `size` XYZ triples, with y down.
 * A wavelength of 0 stands for white light. Orders are widened to a pixel, and keep their energy.
 */
void brdf_draw(const spectra *s, direction light, double f0, double wavelength, int size,
               float *xyz);

#endif
