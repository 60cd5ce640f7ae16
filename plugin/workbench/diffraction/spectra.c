/* Transforms the powers of the height two at a time, as the real and imaginary parts of one field,
 * and separates them by symmetry. Columns of frequencies that no light can reach are dropped
 * between the two passes. */
#include "diffraction/spectra.h"

#include "diffraction/series.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

typedef struct workspace {
    fft_plan *row_plan, *column_plan;
    double *powers;     /* the field's latest even power */
    phasor *row, *line; /* a transform's input and output */
    phasor *columns;    /* the kept columns, each contiguous */
    phasor *opposite;
} workspace;

bool spectra_window(double coherence, double *window, wb_error *error) {
    if (coherence < 0.999 || coherence > 200.001)
        return wb_fail(error, "--coherence: %g um is not between 1 and 200 um", coherence);
    /* A Gaussian window on the amplitude, with four deviations to the coherence length. */
    *window = 0.55 / (2.0 * M_SQRT2 * M_PI * (coherence / 4.0));
    return true;
}

size_t spectra_order_count(const spectra *s) {
    return (size_t)(2 * s->reach_x + 1) * (size_t)(s->reach_y + 1);
}

void spectra_free(spectra *s) {
    free(s->values);
    *s = (spectra){0};
}

static size_t wrap(int index, int length) {
    return (size_t)((index + length) % length);
}

static void transform_rows(const height_field *field, const spectra *s, workspace *w) {
    size_t width = (size_t)field->width, height = (size_t)field->height;
    double scale = 1.0 / s->amplitude;
    for (size_t y = 0; y < height; y++) {
        double *powers = w->powers + y * width;
        for (size_t x = 0; x < width; x++) {
            double h = field->values[y * width + x] * scale;
            w->row[x] = (phasor){powers[x] * h, powers[x] * h * h};
            powers[x] = w->row[x].im;
        }
        fft_run(w->row_plan, w->row, w->line);
        for (int x = -s->reach_x; x <= s->reach_x; x++)
            w->columns[(size_t)(x + s->reach_x) * height + y] = w->line[wrap(x, field->width)];
    }
}

/* Stores terms `n` and `n + 1` of column x, given the transforms of columns x and -x. */
static void separate(const height_field *field, spectra *s, int x, int n, const phasor *here,
                     const phasor *there) {
    for (int y = 0; y <= s->reach_y; y++) {
        /* The highest frequency of an even size is two orders, which share it. */
        double shares = (2 * abs(x) == field->width ? 2 : 1) * (2 * y == field->height ? 2 : 1);
        double scale = 0.5 / (shares * field->width * field->height);
        phasor a = here[y], b = there[y == 0 ? 0 : field->height - y];
        phasor *terms = spectra_terms(s, x, y);
        terms[n] = (phasor){(a.re + b.re) * scale, (a.im - b.im) * scale};
        if (n + 1 < s->terms) terms[n + 1] = (phasor){(a.im + b.im) * scale, (b.re - a.re) * scale};
    }
}

static void transform_columns(const height_field *field, spectra *s, int n, workspace *w) {
    size_t height = (size_t)field->height;
    for (int x = 0; x <= s->reach_x; x++) {
        fft_run(w->column_plan, w->columns + (size_t)(s->reach_x + x) * height, w->line);
        fft_run(w->column_plan, w->columns + (size_t)(s->reach_x - x) * height, w->opposite);
        separate(field, s, x, n, w->line, w->opposite);
        separate(field, s, -x, n, w->opposite, w->line);
    }
}

static bool transform_powers(const height_field *field, spectra *s) {
    size_t width = (size_t)field->width, height = (size_t)field->height;
    workspace w = {fft_plan_create(width),
                   fft_plan_create(height),
                   wb_alloc(width * height, sizeof(double)),
                   wb_alloc(width, sizeof(phasor)),
                   wb_alloc(width > height ? width : height, sizeof(phasor)),
                   wb_alloc((size_t)(2 * s->reach_x + 1) * height, sizeof(phasor)),
                   wb_alloc(height, sizeof(phasor))};
    bool ok = w.row_plan && w.column_plan;
    for (size_t i = 0; i < width * height; i++) w.powers[i] = 1.0;
    for (int n = 0; ok && n < s->terms; n += 2) {
        transform_rows(field, s, &w);
        transform_columns(field, s, n, &w);
    }
    fft_plan_destroy(w.row_plan);
    fft_plan_destroy(w.column_plan);
    free(w.powers);
    free(w.row);
    free(w.line);
    free(w.columns);
    free(w.opposite);
    return ok;
}

/* Whether the field changes from one sample to the one `step` further on, within runs of `run`. */
static bool varies(const height_field *field, size_t step, size_t run) {
    size_t count = (size_t)field->width * (size_t)field->height;
    for (size_t start = 0; start < count; start += run)
        for (size_t i = start; i + step < start + run; i++)
            if (field->values[i] != field->values[i + step]) return true;
    return false;
}

/* The last order along an axis that the samples resolve and that light can reach. */
static int reach(int samples, double size, double window) {
    int resolved = samples / 2;
    return (int)fmin(resolved, (2.0 + 4.0 * window) * size / SHORTEST_WAVELENGTH);
}

bool spectra_compute(const height_field *field, double window, spectra *out, wb_error *error) {
    size_t width = (size_t)field->width;
    spectra s = {.size_x = field->patch,
                 .size_y = field->patch * field->height / field->width,
                 .amplitude = 0.5 * field->depth,
                 .window = window};
    if (fmax(s.size_x, s.size_y) > 1e4 || s.size_x < 0.01)
        return wb_fail(error, "a patch of %.4g x %.4g um is out of range: 0.01 um to 10 mm",
                       s.size_x, s.size_y);
    if (!series_choose(field->depth, &s.terms, error)) return false;
    if (s.terms > 0 && varies(field, 1, width)) s.reach_x = reach(field->width, s.size_x, window);
    if (s.terms > 0 && varies(field, width, width * (size_t)field->height))
        s.reach_y = reach(field->height, s.size_y, window);
    size_t count = spectra_order_count(&s) * (size_t)s.terms;
    if (count > SPECTRA_MAX_VALUES)
        return wb_fail(
            error,
            "a patch of %.4g x %.4g um needs a table of %zu MB, and the limit is %d MB; crop it",
            s.size_x, s.size_y, count >> 17, SPECTRA_MAX_VALUES >> 17);
    s.values = wb_alloc(count, sizeof *s.values);
    if (!transform_powers(field, &s)) {
        spectra_free(&s);
        return wb_fail(error, "out of memory for the transforms");
    }
    *out = s;
    return true;
}

double spectra_phase(const spectra *s, double rise, double wavelength) {
    return 2.0 * M_PI * rise * s->amplitude / wavelength;
}

/* Horner's rule. The order (-x, -y) is the conjugate of (x, y) at the opposite phase. */
phasor spectra_amplitude(const spectra *s, int x, int y, double phase) {
    int side = y < 0 ? -1 : 1;
    const phasor *terms = spectra_terms(s, side * x, side * y);
    phasor sum = {0.0, 0.0};
    for (int n = s->terms; n >= 1; n--) {
        double factor = side * phase / n;
        sum = (phasor){(sum.im + terms[n - 1].im) * factor, -(sum.re + terms[n - 1].re) * factor};
    }
    return (phasor){sum.re + (x == 0 && y == 0), side * sum.im};
}

double spectra_power(const spectra *s, int x, int y, double phase) {
    phasor amplitude = spectra_amplitude(s, x, y, phase);
    return amplitude.re * amplitude.re + amplitude.im * amplitude.im;
}
