/* The CIE 1931 observer as a sum of lopsided Gaussians, in the fit of Wyman, Sloan and Shirley.
 * builtins/diffraction.glsl holds the same fit for the full evaluation. */
#include "diffraction/observer.h"

#include "diffraction/series.h"

#include <math.h>
#include <stddef.h>

static const struct {
    int channel;
    double peak, centre, below, above;
} LOBES[] = {
    {0, 1.056, 599.8, 37.9, 31.0}, {0, 0.362, 442.0, 16.0, 26.7}, {0, -0.065, 501.1, 20.4, 26.2},
    {1, 0.821, 568.8, 46.9, 40.5}, {1, 0.286, 530.9, 16.3, 31.1}, {2, 1.217, 437.0, 11.8, 36.0},
    {2, 0.681, 459.0, 26.0, 13.8},
};

static const double WHITE[3] = {0.95047, 1.0, 1.08883};

void observer_init(observer *eye) {
    double total[3] = {0.0, 0.0, 0.0};
    *eye = (observer){0};
    for (int band = 0; band < OBSERVER_BANDS; band++) {
        eye->wavelength[band] = SHORTEST_WAVELENGTH + (LONGEST_WAVELENGTH - SHORTEST_WAVELENGTH) *
                                                          band / (OBSERVER_BANDS - 1);
        for (size_t i = 0; i < sizeof LOBES / sizeof LOBES[0]; i++) {
            double offset = 1000.0 * eye->wavelength[band] - LOBES[i].centre;
            offset /= offset < 0.0 ? LOBES[i].below : LOBES[i].above;
            double response = LOBES[i].peak * exp(-0.5 * offset * offset);
            eye->xyz[band][LOBES[i].channel] += response;
            total[LOBES[i].channel] += response;
        }
    }
    for (int band = 0; band < OBSERVER_BANDS; band++)
        for (int c = 0; c < 3; c++) eye->xyz[band][c] *= WHITE[c] / total[c];
}

void observer_srgb(const float xyz[3], float rgb[3]) {
    static const float MATRIX[3][3] = {{3.2404542f, -1.5371385f, -0.4985314f},
                                       {-0.9692660f, 1.8760108f, 0.0415560f},
                                       {0.0556434f, -0.2040259f, 1.0572252f}};
    for (int c = 0; c < 3; c++)
        rgb[c] = fmaxf(MATRIX[c][0] * xyz[0] + MATRIX[c][1] * xyz[1] + MATRIX[c][2] * xyz[2], 0.0f);
}
