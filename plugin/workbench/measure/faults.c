#include "measure/faults.h"

#include "measure/metrics.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

enum { STAIN_RADIUS = 2, SHIFT_RADIUS = 4 };
enum { STAINED = 1, SHIFTED = 2 };

static const float FLAT = 1.0f / 255, LEAST_STAIN = 0.05f, LEAST_SHIFT = 0.08f;
static const double MOST_FAULTY = 0.01;

/* The right and the bottom are just outside it. */
typedef struct window {
    uint32_t left, top, right, bottom;
} window;

static window window_around(const wb_image *image, uint32_t x, uint32_t y, uint32_t radius) {
    return (window){.left = x > radius ? x - radius : 0,
                    .top = y > radius ? y - radius : 0,
                    .right = x + radius < image->width ? x + radius + 1 : image->width,
                    .bottom = y + radius < image->height ? y + radius + 1 : image->height};
}

static bool counts(const float *truth) {
    return truth[3] > 0;
}

static float distance(const float *a, const float *b) {
    float furthest = 0;
    for (size_t c = 0; c < 3; c++) {
        if (isnan(a[c]) || isnan(b[c])) return 1;
        furthest = fmaxf(furthest, fabsf(wb_saturate(a[c]) - wb_saturate(b[c])));
    }
    return furthest;
}

static bool is_stained(const wb_image *picture, const wb_image *plain, const wb_image *truth,
                       uint32_t column, uint32_t row) {
    const float *flat = wb_pixel(plain, column, row);
    if (distance(wb_pixel(picture, column, row), flat) <= LEAST_STAIN) return false;
    window w = window_around(truth, column, row, STAIN_RADIUS);
    for (uint32_t y = w.top; y < w.bottom; y++)
        for (uint32_t x = w.left; x < w.right; x++) {
            const float *wanted = wb_pixel(truth, x, y);
            if (!counts(wanted)) continue;
            if (distance(wanted, flat) > FLAT || distance(wb_pixel(plain, x, y), flat) > FLAT)
                return false;
        }
    return true;
}

/* Adds up the error along one row of a window. The sum's alpha counts the pixels. */
static void add_row(const wb_image *picture, const wb_image *truth, window w, uint32_t y,
                    float *sum) {
    for (uint32_t x = w.left; x < w.right; x++) {
        const float *drawn = wb_pixel(picture, x, y), *wanted = wb_pixel(truth, x, y);
        if (!counts(wanted)) continue;
        for (size_t c = 0; c < 3; c++) sum[c] += wb_saturate(drawn[c]) - wb_saturate(wanted[c]);
        sum[3]++;
    }
}

static float drift_of_rows(const wb_image *rows, window w, uint32_t x) {
    float sum[4] = {0};
    for (uint32_t y = w.top; y < w.bottom; y++)
        for (size_t c = 0; c < 4; c++) sum[c] += wb_pixel(rows, x, y)[c];
    return fmaxf(fabsf(sum[0]), fmaxf(fabsf(sum[1]), fabsf(sum[2]))) / sum[3];
}

/* For each pixel, how far the picture's mean around it is from the truth's. Allocates. */
static float *find_drifts(const wb_image *picture, const wb_image *truth) {
    wb_image rows = wb_image_create(truth->width, truth->height);
    for (uint32_t y = 0; y < truth->height; y++)
        for (uint32_t x = 0; x < truth->width; x++)
            add_row(picture, truth, window_around(truth, x, y, SHIFT_RADIUS), y,
                    wb_pixel(&rows, x, y));
    float *drifts = wb_alloc(wb_pixel_count(truth), sizeof *drifts), *drift = drifts;
    for (uint32_t y = 0; y < truth->height; y++)
        for (uint32_t x = 0; x < truth->width; x++, drift++)
            if (counts(wb_pixel(truth, x, y)))
                *drift = drift_of_rows(&rows, window_around(truth, x, y, SHIFT_RADIUS), x);
    wb_image_free(&rows);
    return drifts;
}

static bool is_shifted(float drift, const float *plain_drifts, const wb_image *truth,
                       uint32_t column, uint32_t row) {
    window w = window_around(truth, column, row, SHIFT_RADIUS);
    for (uint32_t y = w.top; y < w.bottom; y++)
        for (uint32_t x = w.left; x < w.right; x++)
            if (drift - plain_drifts[(size_t)y * truth->width + x] <= LEAST_SHIFT) return false;
    return true;
}

/* STAINED and SHIFTED for each pixel. Allocates. */
static uint8_t *mark_pixels(const wb_image *picture, const wb_image *plain, const wb_image *truth) {
    uint8_t *marks = wb_alloc(wb_pixel_count(truth), 1);
    if (picture == plain) return marks;
    float *drifts = find_drifts(picture, truth), *plain_drifts = find_drifts(plain, truth);
    for (uint32_t y = 0; y < truth->height; y++)
        for (uint32_t x = 0; x < truth->width; x++) {
            size_t i = (size_t)y * truth->width + x;
            if (!counts(wb_pixel(truth, x, y))) continue;
            if (is_stained(picture, plain, truth, x, y)) marks[i] |= STAINED;
            if (is_shifted(drifts[i], plain_drifts, truth, x, y)) marks[i] |= SHIFTED;
        }
    free(drifts);
    free(plain_drifts);
    return marks;
}

wb_faults wb_find_faults(const wb_image *picture, const wb_image *plain, const wb_image *truth) {
    uint8_t *marks = mark_pixels(picture, plain, truth);
    wb_faults faults = {0};
    size_t faulty = 0;
    for (size_t i = 0; i < wb_pixel_count(truth); i++) {
        faults.stained += (marks[i] & STAINED) != 0;
        faults.shifted += (marks[i] & SHIFTED) != 0;
        faulty += marks[i] != 0;
    }
    free(marks);
    faults.wrong = (double)faulty > MOST_FAULTY * (double)wb_count_measured(truth);
    return faults;
}

wb_image wb_fault_map(const wb_image *picture, const wb_image *plain, const wb_image *truth) {
    static const float magenta[4] = {1, 0, 1, 1}, green[4] = {0, 0.8f, 0, 1};
    wb_image map = wb_error_map(picture, truth);
    uint8_t *marks = mark_pixels(picture, plain, truth);
    for (size_t i = 0; i < wb_pixel_count(truth); i++) {
        const float *drawn = picture->pixels + 4 * i;
        if (marks[i] && !isnan(drawn[0] + drawn[1] + drawn[2]))
            memcpy(map.pixels + 4 * i, marks[i] & STAINED ? magenta : green, sizeof green);
    }
    free(marks);
    return map;
}
