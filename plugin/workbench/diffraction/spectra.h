/* The Fourier transforms of the powers of a height field: all that the BRDF needs to know of it. */
#ifndef WB_DIFFRACTION_SPECTRA_H
#define WB_DIFFRACTION_SPECTRA_H

#include "diffraction/fft.h"
#include "diffraction/field.h"

enum { SPECTRA_MAX_VALUES = 1 << 25 };

/* Order (x, y) has the frequency (x / size_x, y / size_y). Only orders that visible light can reach
 * are kept, and of those the half with y >= 0: the others are their conjugates. */
typedef struct spectra {
    double size_x, size_y;
    double amplitude; /* half the depth */
    double window;    /* the deviation of an order in the sum of the directions to light and eye */
    int reach_x, reach_y;
    int terms;
    phasor
        *values; /* for each order, the mean of (h / amplitude)^n e^(-2 pi i f.x), n = 1..terms */
} spectra;

/* The window of light that is coherent over `coherence` at 550 nm. */
bool spectra_window(double coherence, double *window, wb_error *error);

bool spectra_compute(const height_field *field, double window, spectra *out, wb_error *error);
void spectra_free(spectra *s);

size_t spectra_order_count(const spectra *s);

/* The share of the light in an order, when the highest point adds `phase`. */
double spectra_power(const spectra *s, int x, int y, double phase);

/* The transform of exp(-i phase h / amplitude) at any order within reach. */
phasor spectra_amplitude(const spectra *s, int x, int y, double phase);

/* That phase at a wavelength, where `rise` is the sum of the cosines of light and eye. */
double spectra_phase(const spectra *s, double rise, double wavelength);

/* The terms of an order with y >= 0. */
static inline phasor *spectra_terms(const spectra *s, int x, int y) {
    size_t order = (size_t)y * (size_t)(2 * s->reach_x + 1) + (size_t)(x + s->reach_x);
    return s->values + order * (size_t)s->terms;
}

#endif
