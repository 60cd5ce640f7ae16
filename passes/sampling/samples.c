#include "sampling/samples.h"

#include "sampling/filter.h"
#include "sampling/formulas.h"

#include <assert.h>

static float rounded(double value) {
    const double grain = 1 << 22;
    return (float)(round(value * grain) / grain + 0.0); /* adding zero turns -0 into 0 */
}

/* Few samples would be wasted on a filter's tails, so they reach further as the count grows. */
double bl_sampling_reach(const bl_sampling *sampling) {
    if (sampling->pattern != BL_PATTERN_WEIGHTED) return 0;
    double deviations = 0.5 + sqrt(sqrt(sampling->count)) * 0.75;
    double wanted = deviations * bl_filter_matched_sigma(sampling->filter, 0.5);
    return fmin(wanted, bl_filter_reach(sampling->filter, 0.5));
}

bool bl_sampling_is_even(const bl_sampling *sampling) {
    return sampling->pattern != BL_PATTERN_WEIGHTED && sampling->filter != BL_FILTER_BSPLINE &&
           sampling->filter != BL_FILTER_SINC;
}

typedef struct warped {
    double x, y, weight;
} warped;

static warped warp(const bl_sampling *sampling, bl_point point) {
    double reach = bl_sampling_reach(sampling);
    double x = bl_warp_x(sampling->filter, reach, point.x);
    double y = bl_warp_y(sampling->filter, reach, x, point.y);
    return (warped){x, y, bl_warp_weight(sampling->filter, reach, x, y)};
}

void bl_pixel_samples(const bl_sampling *sampling, const bl_cell *cells, uint32_t seed,
                      bl_pixel_sample *samples) {
    unsigned count = sampling->count, stride = bl_scattering_stride(count);
    double mean = 0, scale = 2 * sampling->sigma;
    for (unsigned i = 0; i < count; i++)
        mean += warp(sampling, bl_pattern_point(sampling->pattern, cells, i, seed)).weight / count;
    double lift = bl_weight_lift(mean);
    double phase = bl_pattern_is_random(sampling->pattern) ? bl_shutter_phase(seed) : 0.5;
    for (unsigned i = 0; i < count; i++) {
        warped sample = warp(sampling, bl_pattern_point(sampling->pattern, cells, i, seed));
        samples[i] = (bl_pixel_sample){
            .x = rounded(scale * sample.x),
            .y = rounded(scale * sample.y),
            .time = rounded(bl_shutter_time(i, count, stride, phase)),
            .weight = (float)(rounded((sample.weight + lift) / (mean + lift)) / (double)count)};
    }
}

void bl_unshared_lattice(unsigned count, double sigma, bl_pixel_sample *samples) {
    bl_cell cells[256];
    assert(count <= sizeof cells / sizeof *cells);
    bl_pattern_cells(BL_PATTERN_QUAD, count, 0, cells);
    bl_pixel_samples(&(bl_sampling){BL_PATTERN_QUAD, BL_FILTER_GAUSSIAN, sigma, count}, cells, 0,
                     samples);
}
