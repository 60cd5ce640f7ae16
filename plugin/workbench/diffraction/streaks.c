/* Drawing each order at each wavelength would cost many times more than the transforms did. But
 * orders of nearly the same frequency draw the same streak at different angles. So the orders are
 * first summed into bands of frequency, by angle, at a few phases; then each band is drawn once,
 * for all its angles together. */
#include "diffraction/streaks.h"

#include "diffraction/observer.h"
#include "diffraction/series.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PHASES = 64 };
static const double BAND_STEP = 0.016; /* in the logarithm of the frequency */
static const double PHASE_STEP = 0.2;

struct streaks {
    const spectra *source;
    const polar_grid *grid;
    observer eye;
    size_t angles, bands, phases;
    double lowest; /* the frequency of band 0 */
    float *power; /* over the phase squared, by band, angle and phase; then by band, phase, angle */
    bool *is_used; /* by band */
    /* (-i)^(n - 1) phase^(n - 1) / n!, without its i: by term, then phase */
    double factors[SERIES_MAX_TERMS][MAX_PHASES];
};

int streaks_slices(const spectra *s) {
    return 2 + (int)ceil(series_phase(s->amplitude) / 0.5);
}

static void tabulate_factors(streaks *orders) {
    for (size_t p = 0; p < orders->phases; p++) {
        double factor = 1.0;
        for (int n = 1; n <= orders->source->terms; n++) {
            orders->factors[n - 1][p] = factor;
            factor *= (n % 2 == 0 ? -1.0 : 1.0) * PHASE_STEP * (double)p / (n + 1);
        }
    }
}

/* The power over the phase squared of an order and of its opposite, at every phase. They differ in
 * the sign between the odd and the even terms. */
static void order_powers(const streaks *orders, const phasor *terms, float powers[2][MAX_PHASES]) {
    double re[2][MAX_PHASES], im[2][MAX_PHASES];
    for (size_t p = 0; p < orders->phases; p++) re[0][p] = re[1][p] = im[0][p] = im[1][p] = 0.0;
    for (int n = 0; n < orders->source->terms; n++) {
        for (size_t p = 0; p < orders->phases; p++) {
            re[n % 2][p] += orders->factors[n][p] * terms[n].re;
            im[n % 2][p] += orders->factors[n][p] * terms[n].im;
        }
    }
    for (int side = 0; side < 2; side++) {
        double sign = side == 0 ? 1.0 : -1.0;
        for (size_t p = 0; p < orders->phases; p++) {
            double a = re[0][p] + sign * im[1][p], b = im[0][p] - sign * re[1][p];
            powers[side][p] = (float)(a * a + b * b + 1e-20); /* clear of slow denormals */
        }
    }
}

/* Shares an order between its two nearest bands and angles. */
static void deposit(streaks *orders, double band, double angle, const float *powers) {
    for (size_t corner = 0; corner < 4; corner++) {
        size_t b = (size_t)band + corner / 2, a = (size_t)angle + corner % 2;
        float share = (float)((1.0 - fabs(band - (double)b)) * (1.0 - fabs(angle - (double)a)));
        float *cell = orders->power + (b * orders->angles + a % orders->angles) * orders->phases;
        for (size_t p = 0; p < orders->phases; p++) cell[p] += share * powers[p];
        orders->is_used[b] = true;
    }
}

static void sum_into_bands(streaks *orders) {
    const spectra *s = orders->source;
    for (int y = 0; y <= s->reach_y; y++) {
        for (int x = y == 0 ? 1 : -s->reach_x; x <= s->reach_x; x++) {
            double fx = x / s->size_x, fy = y / s->size_y, turn = atan2(fy, fx) / (2.0 * M_PI);
            double band =
                fmax(0.5 * log((fx * fx + fy * fy) / (orders->lowest * orders->lowest)) / BAND_STEP,
                     0.0);
            if (band >= (double)orders->bands - 1.0) continue;
            float powers[2][MAX_PHASES];
            order_powers(orders, spectra_terms(s, x, y), powers);
            deposit(orders, band, turn * (double)orders->angles, powers[0]);
            deposit(orders, band, (turn + 0.5) * (double)orders->angles, powers[1]);
        }
    }
}

/* Gathering wants an angle's phases side by side, and drawing wants a phase's angles. */
static void transpose(streaks *orders) {
    size_t cells = orders->angles * orders->phases;
    float *copy = wb_alloc(cells, sizeof *copy);
    for (size_t band = 0; band < orders->bands; band++) {
        if (!orders->is_used[band]) continue;
        float *power = orders->power + band * cells;
        memcpy(copy, power, cells * sizeof *copy);
        for (size_t p = 0; p < orders->phases; p++)
            for (size_t a = 0; a < orders->angles; a++)
                power[p * orders->angles + a] = copy[a * orders->phases + p];
    }
    free(copy);
}

streaks *streaks_create(const spectra *s, const polar_grid *grid) {
    streaks *orders = wb_alloc(1, sizeof *orders);
    orders->source = s;
    orders->grid = grid;
    orders->angles = polar_angles(grid, 0);
    orders->phases = 2 + (size_t)(series_phase(s->amplitude) / PHASE_STEP);
    orders->lowest = fmin(1.0 / fmax(s->size_x, s->size_y), 1.0);
    orders->bands = 2 + (size_t)(log(2.0 / SHORTEST_WAVELENGTH / orders->lowest) / BAND_STEP);
    orders->power = wb_alloc(orders->bands * orders->angles * orders->phases, sizeof(float));
    orders->is_used = wb_alloc(orders->bands, sizeof(bool));
    observer_init(&orders->eye);
    tabulate_factors(orders);
    sum_into_bands(orders);
    transpose(orders);
    return orders;
}

void streaks_destroy(streaks *orders) {
    free(orders->power);
    free(orders->is_used);
    free(orders);
}

/* The light that one band sends to one ring. */
typedef struct ring_light {
    double xyz[3];
    double weight, wavenumber; /* the second is weighted by the first */
} ring_light;

static void disperse(const streaks *orders, size_t band, ring_light *rings) {
    double frequency = orders->lowest * exp((double)band * BAND_STEP);
    for (int i = 0; i < OBSERVER_BANDS; i++) {
        double wavelength = orders->eye.wavelength[i];
        double at = polar_ring_at(orders->grid, frequency * wavelength);
        double phase = spectra_phase(orders->source, 1.0, wavelength);
        for (int ring = (int)at; ring <= (int)at + 1 && ring < orders->grid->rings; ring++) {
            for (int c = 0; c < 3; c++) {
                double light = (1.0 - fabs(at - ring)) * orders->eye.xyz[i][c];
                rings[ring].xyz[c] += light * phase * phase;
                rings[ring].weight += fabs(light);
                rings[ring].wavenumber += fabs(light) / wavelength;
            }
        }
    }
}

static void draw_ring(const streaks *orders, size_t band, double phase, const ring_light *light,
                      float *restrict x, float *restrict y, float *restrict z) {
    double at = fmin(phase / PHASE_STEP, (double)orders->phases - 1.000001);
    const float *below = orders->power + (band * orders->phases + (size_t)at) * orders->angles;
    const float *above = below + orders->angles;
    float blend = (float)(at - floor(at));
    float xyz[3] = {(float)light->xyz[0], (float)light->xyz[1], (float)light->xyz[2]};
    for (size_t a = 0; a < orders->angles; a++) {
        float power = below[a] + blend * (above[a] - below[a]);
        x[a] += xyz[0] * power;
        y[a] += xyz[1] * power;
        z[a] += xyz[2] * power;
    }
}

void streaks_draw(const streaks *orders, int slice, float *const maps[3]) {
    const polar_grid *grid = orders->grid;
    double height = slice / (streaks_slices(orders->source) - 1.0);
    for (int c = 0; c < 3; c++)
        memset(maps[c], 0, (size_t)grid->rings * orders->angles * sizeof(float));
    for (size_t band = 0; band < orders->bands; band++) {
        if (!orders->is_used[band]) continue;
        ring_light rings[POLAR_MAX_RINGS] = {0};
        disperse(orders, band, rings);
        for (int ring = 0; ring < grid->rings; ring++) {
            const ring_light *light = &rings[ring];
            if (light->weight <= 0.0) continue;
            double radius = polar_radius(grid, ring);
            double rise = height * sqrt(fmax(4.0 - radius * radius, 0.0));
            double phase = spectra_phase(orders->source, rise, light->weight / light->wavenumber);
            size_t row = (size_t)ring * orders->angles;
            draw_ring(orders, band, phase, light, maps[0] + row, maps[1] + row, maps[2] + row);
        }
    }
}
