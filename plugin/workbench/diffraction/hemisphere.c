/* A direction is drawn at its x and y, so orders lie on an even lattice. The mirror order is
 * thousands of times brighter than the rest, so brightness is logarithmic and only hue is true. */
#include "diffraction/hemisphere.h"

#include "diffraction/brdf.h"
#include "diffraction/observer.h"
#include "support/draw.h"
#include "support/memory.h"

#include <math.h>

enum { SIZE = 512, MARGIN = 30, DECADES = 5 };
static const wb_colour INK = {0.85f, 0.85f, 0.85f};

/* The grey behind the light: circles at 30, 60 and 90 degrees. */
static float graticule(double x, double y) {
    double radius = hypot(x, y), half = 0.5 * SIZE;
    double nearest = fmin(fmin(fabs(radius - 0.5), fabs(radius - sqrt(0.75))), fabs(radius - 1.0));
    return (float)fmax(0.25 * (1.0 - nearest * half), radius < 1.0 ? 0.0 : 0.12);
}

static void shade(const float *xyz, float peak, float *pixel) {
    float rgb[3];
    observer_srgb(xyz, rgb);
    float most = fmaxf(rgb[0], fmaxf(rgb[1], rgb[2]));
    if (most <= 0.0f) return;
    float level = wb_saturate(1.0f + log10f(most / peak) / DECADES);
    for (int c = 0; c < 3; c++) pixel[c] = fmaxf(pixel[c], level * powf(rgb[c] / most, 1 / 2.2f));
}

static void draw_light(wb_image *canvas, const float *xyz, float peak) {
    for (uint32_t row = 0; row < canvas->height; row++) {
        for (uint32_t column = 0; column < canvas->width; column++) {
            double x = (column - (double)MARGIN + 0.5) / (0.5 * SIZE) - 1.0;
            double y = (row - (double)MARGIN + 0.5) / (0.5 * SIZE) - 1.0;
            float *pixel = wb_pixel(canvas, column, row);
            pixel[0] = pixel[1] = pixel[2] = graticule(x, y);
            pixel[3] = 1.0f;
            if (hypot(x, y) < 1.0)
                shade(xyz + 3 * ((size_t)(row - MARGIN) * SIZE + column - MARGIN), peak, pixel);
        }
    }
}

static void draw_captions(wb_image *canvas, double incidence, double wavelength, float peak) {
    char *light =
        wavelength > 0.0 ? wb_format("%g nm", 1000.0 * wavelength) : wb_format("White light");
    char *title =
        wb_format("%s at %g degrees, from above; x to the right, y down", light, incidence);
    char *key = wb_format(
        "Circles at 30, 60 and 90 degrees. Brightness spans %d decades below %.2g", DECADES, peak);
    wb_draw_text(canvas, MARGIN, (MARGIN - WB_TEXT_HEIGHT) / 2, 1, INK, title);
    wb_draw_text(canvas, MARGIN, SIZE + MARGIN + (MARGIN - WB_TEXT_HEIGHT) / 2, 1, INK, key);
    free(key);
    free(title);
    free(light);
}

bool hemisphere_save(const char *path, const spectra *s, double incidence, double f0,
                     double wavelength, wb_error *error) {
    float *xyz = wb_alloc((size_t)SIZE * SIZE, 3 * sizeof *xyz), peak = 1e-20f;
    brdf_draw(s, direction_in_plane(-incidence), f0, wavelength, SIZE, xyz);
    for (size_t i = 0; i < (size_t)SIZE * SIZE; i++) peak = fmaxf(peak, xyz[3 * i + 1]);
    wb_image canvas = wb_image_create(SIZE + 2 * MARGIN, SIZE + 2 * MARGIN);
    draw_light(&canvas, xyz, peak);
    draw_captions(&canvas, incidence, wavelength, peak);
    bool saved = wb_image_save(path, &canvas, error);
    wb_image_free(&canvas);
    free(xyz);
    return saved;
}
