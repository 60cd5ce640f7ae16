/* Order (x, y) leaves where the directions to light and eye sum to wavelength * frequency, as a
 * Gaussian of the coherence window. A pixel covers many areas of coherence, so orders add in power,
 * not in amplitude. */
#include "diffraction/brdf.h"

#include "diffraction/observer.h"

#include <math.h>

direction direction_in_plane(double degrees) {
    double angle = degrees * M_PI / 180.0;
    return (direction){sin(angle), 0.0, fabs(degrees) < 90.0 ? cos(angle) : 0.0};
}

double brdf_gain(direction light, direction eye, double f0) {
    if (light.z <= 0.0 || eye.z <= 0.0) return 0.0;
    double opening = fmax(1.0 + light.x * eye.x + light.y * eye.y + light.z * eye.z, 0.0);
    double rise = fmax(light.z + eye.z, 1e-3), away = 1.0 - sqrt(0.5 * opening);
    double fresnel = 1.0 + (1.0 - f0) / f0 * away * away * away * away * away;
    return fresnel * opening * opening / (rise * rise * fmax(eye.z, 0.01));
}

/* The whole multiples of `spacing` within `radius` of `centre`, and at most `reach` from zero. */
typedef struct span {
    int first, last;
} span;

static span multiples_near(double centre, double radius, double spacing, int reach) {
    return (span){(int)fmin(fmax(ceil((centre - radius) / spacing), -reach), reach + 1),
                  (int)fmax(fmin(floor((centre + radius) / spacing), reach), -reach - 1)};
}

double brdf_spectral(const spectra *s, direction light, direction eye, double f0,
                     double wavelength) {
    double sx = light.x + eye.x, sy = light.y + eye.y, sum = 0.0;
    double step_x = wavelength / s->size_x, step_y = wavelength / s->size_y;
    double phase = spectra_phase(s, light.z + eye.z, wavelength);
    span xs = multiples_near(sx, 6.0 * s->window, step_x, s->reach_x);
    span ys = multiples_near(sy, 6.0 * s->window, step_y, s->reach_y);
    for (int y = ys.first; y <= ys.last; y++) {
        for (int x = xs.first; x <= xs.last; x++) {
            double distance = hypot(sx - x * step_x, sy - y * step_y) / s->window;
            sum += spectra_power(s, x, y, phase) * exp(-0.5 * distance * distance);
        }
    }
    return brdf_gain(light, eye, f0) * sum;
}

typedef struct hemisphere {
    const spectra *source;
    direction light;
    double f0;
    int size;
    float *xyz;
} hemisphere;

static void draw_spot(const hemisphere *h, direction eye, double power, const double colour[3]) {
    enum { MAX_RADIUS = 15 };
    double half = 0.5 * h->size, window = h->source->window * half;
    double deviation = fmin(fmax(window, 1.0), MAX_RADIUS / 3.0), weights[2][2 * MAX_RADIUS + 1];
    double centre[2] = {(eye.x + 1.0) * half - 0.5, (eye.y + 1.0) * half - 0.5};
    int radius = (int)ceil(3.0 * deviation), left = (int)lround(centre[0]) - radius;
    int top = (int)lround(centre[1]) - radius;
    for (int i = 0; i <= 2 * radius; i++) {
        double dx = (left + i - centre[0]) / deviation, dy = (top + i - centre[1]) / deviation;
        weights[0][i] = exp(-0.5 * dx * dx) * window / deviation;
        weights[1][i] = exp(-0.5 * dy * dy) * window / deviation * power;
    }
    for (int j = top < 0 ? -top : 0; j <= 2 * radius && top + j < h->size; j++) {
        for (int i = left < 0 ? -left : 0; i <= 2 * radius && left + i < h->size; i++) {
            float *pixel = h->xyz + 3 * (size_t)((top + j) * h->size + left + i);
            for (int c = 0; c < 3; c++)
                pixel[c] += (float)(weights[0][i] * weights[1][j] * colour[c]);
        }
    }
}

static void draw_wavelength(const hemisphere *h, double wavelength, const double colour[3]) {
    const spectra *s = h->source;
    double step_x = wavelength / s->size_x, step_y = wavelength / s->size_y;
    span xs = multiples_near(h->light.x, 1.0, step_x, s->reach_x);
    span ys = multiples_near(h->light.y, 1.0, step_y, s->reach_y);
    for (int y = ys.first; y <= ys.last; y++) {
        for (int x = xs.first; x <= xs.last; x++) {
            direction eye = {x * step_x - h->light.x, y * step_y - h->light.y, 0.0};
            eye.z = sqrt(fmax(1.0 - eye.x * eye.x - eye.y * eye.y, 0.0));
            if (eye.z == 0.0) continue;
            double phase = spectra_phase(s, h->light.z + eye.z, wavelength);
            double power = brdf_gain(h->light, eye, h->f0) * spectra_power(s, x, y, phase);
            if (power > 1e-10) draw_spot(h, eye, power, colour);
        }
    }
}

void brdf_draw(const spectra *s, direction light, double f0, double wavelength, int size,
               float *xyz) {
    hemisphere h = {s, light, f0, size, xyz};
    observer eye;
    observer_init(&eye);
    double white[3] = {0.0, 0.0, 0.0};
    for (int band = 0; band < OBSERVER_BANDS; band++) {
        if (wavelength == 0.0) draw_wavelength(&h, eye.wavelength[band], eye.xyz[band]);
        for (int c = 0; c < 3; c++) white[c] += eye.xyz[band][c];
    }
    if (wavelength > 0.0) draw_wavelength(&h, wavelength, white);
}
