#include "measure/spectrum.h"

#include "diffraction/fft.h"
#include "sampling/filter.h"
#include "sampling/formulas.h"
#include "sampling/pattern.h"
#include "support/memory.h"

enum { GRID = 512, RANDOM_DRAWS = 16, FILTER_STEPS = 16 };

typedef struct field {
    phasor *values;
    uint32_t width, height;
} field;

static field create_field(uint32_t width, uint32_t height) {
    return (field){wb_alloc((size_t)width * height, sizeof(phasor)), width, height};
}

/* Transforms `count` lines that start `gap` apart, each of `length` values that lie `step` apart.
 */
static void transform_lines(phasor *values, size_t count, size_t gap, size_t length, size_t step) {
    phasor *line = wb_alloc(2 * length, sizeof *line), *result = line + length;
    fft_plan *plan = fft_plan_create(length);
    if (!plan) abort(); /* out of memory, for less than was just allocated */
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < length; j++) line[j] = values[i * gap + j * step];
        fft_run(plan, line, result);
        for (size_t j = 0; j < length; j++) values[i * gap + j * step] = result[j];
    }
    fft_plan_destroy(plan);
    free(line);
}

/* Adds the power of the field's lowest frequencies to the spectrum, and frees the field. */
static void add_power(wb_spectrum *spectrum, field f, double scale) {
    transform_lines(f.values, f.height, f.width, f.width, 1);
    transform_lines(f.values, f.width, 1, f.height, f.width);
    for (size_t y = 0; y < spectrum->height; y++)
        for (size_t x = 0; x < spectrum->width; x++) {
            size_t row = (y + f.height - spectrum->height / 2) % f.height;
            phasor z = f.values[row * f.width + (x + f.width - spectrum->width / 2) % f.width];
            spectrum->power[y * spectrum->width + x] += scale * (z.re * z.re + z.im * z.im);
        }
    free(f.values);
}

static wb_spectrum create_spectrum(uint32_t width, uint32_t height, double limit) {
    return (wb_spectrum){.power = wb_alloc((size_t)width * height, sizeof(double)),
                         .limit = limit,
                         .width = width,
                         .height = height};
}

static wb_spectrum with_rings(wb_spectrum s) {
    uint32_t side = s.width < s.height ? s.width : s.height;
    uint32_t middle_x = s.width / 2, middle_y = s.height / 2;
    s.ring_count = side / 2;
    s.ring_frequency = wb_alloc(side, sizeof(double));
    s.ring_power = wb_alloc(side, sizeof(double));
    double *members = wb_alloc(side, sizeof(double));
    for (size_t y = 0; y < s.height; y++)
        for (size_t x = 0; x < s.width; x++) {
            double radius =
                hypot(((double)x - middle_x) / s.width, ((double)y - middle_y) / s.height);
            size_t ring = (size_t)lround(radius * side);
            if (ring == 0 || ring > s.ring_count) continue;
            s.ring_power[ring - 1] += s.power[y * s.width + x];
            members[ring - 1]++;
        }
    for (size_t i = 0; i < s.ring_count; i++) {
        s.ring_frequency[i] = 2 * s.limit * (double)(i + 1) / side;
        s.ring_power[i] /= members[i];
    }
    free(members);
    return s;
}

/* Each point moves to the nearest node of a grid that is at least 16 times finer than they are. */
wb_spectrum wb_pattern_spectrum(bl_pattern pattern, unsigned count) {
    uint32_t side = 2 * (uint32_t)ceil(3 * sqrt(count)) + 1;
    uint32_t draws = bl_pattern_is_random(pattern) ? RANDOM_DRAWS : 1;
    wb_spectrum spectrum = create_spectrum(side, side, side / (2 * sqrt(count)));
    bl_cell *cells = wb_alloc(count, sizeof *cells);
    for (uint32_t draw = 0; draw < draws; draw++) {
        field comb = create_field(GRID, GRID);
        bl_pattern_cells(pattern, count, draw, cells);
        for (unsigned i = 0; i < count; i++) {
            bl_point point = bl_pattern_point(pattern, cells, i, bl_subseed(0, draw));
            comb.values[(size_t)(point.y * GRID) * GRID + (size_t)(point.x * GRID)].re++;
        }
        add_power(&spectrum, comb, 1.0 / count / draws);
    }
    free(cells);
    return with_rings(spectrum);
}

wb_spectrum wb_filter_spectrum(bl_filter filter, double sigma) {
    const uint32_t side = 4 * GRID / FILTER_STEPS + 1;
    double step = 2 * sigma / FILTER_STEPS, middle = (GRID - 1) / 2.0, total = 0;
    wb_spectrum spectrum = create_spectrum(side, side, side / (2 * GRID * step));
    field weights = create_field(GRID, GRID);
    for (int y = 0; y < GRID; y++)
        for (int x = 0; x < GRID; x++)
            total += weights.values[y * GRID + x].re =
                bl_filter_weight(filter, sigma, (x - middle) * step, (y - middle) * step);
    add_power(&spectrum, weights, 1 / (total * total));
    return with_rings(spectrum);
}

static double grey(const float *pixel) {
    return (wb_saturate(pixel[0]) + wb_saturate(pixel[1]) + wb_saturate(pixel[2])) / 3;
}

static double hann(uint32_t at, uint32_t length) {
    return 0.5 - 0.5 * cos(2 * M_PI * (at + 0.5) / length);
}

wb_spectrum wb_picture_spectrum(const wb_image *picture) {
    wb_spectrum spectrum = create_spectrum(picture->width, picture->height, 0.5);
    field levels = create_field(picture->width, picture->height);
    double mean = 0, energy = 0;
    for (size_t i = 0; i < wb_pixel_count(picture); i++)
        mean += grey(picture->pixels + 4 * i) / (double)wb_pixel_count(picture);
    for (uint32_t y = 0; y < picture->height; y++)
        for (uint32_t x = 0; x < picture->width; x++) {
            double window = hann(x, picture->width) * hann(y, picture->height);
            levels.values[(size_t)y * levels.width + x].re =
                window * (grey(wb_pixel(picture, x, y)) - mean);
            energy += window * window;
        }
    add_power(&spectrum, levels, 1 / energy);
    return with_rings(spectrum);
}

void wb_spectrum_free(wb_spectrum *spectrum) {
    free(spectrum->power);
    free(spectrum->ring_frequency);
    free(spectrum->ring_power);
    *spectrum = (wb_spectrum){0};
}
