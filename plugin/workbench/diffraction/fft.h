/* Forward Fourier transforms of any length, in double precision. */
#ifndef WB_DIFFRACTION_FFT_H
#define WB_DIFFRACTION_FFT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct phasor {
    double re, im;
} phasor;

typedef struct fft_plan fft_plan;

/* Returns NULL when out of memory. A plan serves one thread. */
fft_plan *fft_plan_create(size_t length);
void fft_plan_destroy(fft_plan *plan);

/* out[k] = sum of in[j] exp(-2 pi i j k / length). The arrays must not overlap. */
void fft_run(fft_plan *plan, const phasor *in, phasor *out);

#ifdef __cplusplus
}
#endif

#endif
