#include "measure/resolved.h"

#include "measure/truth.h"

#include <math.h>
#include <string.h>

/* A sample's weights in the 2 * radius + 1 pixels around it, along one axis. Allocates. */
static float *weigh(float offset, float sigma, int radius) {
    float *weights = wb_alloc(2 * (size_t)radius + 1, sizeof *weights);
    for (int d = -radius; d <= radius; d++) {
        float apart = ((float)d - offset) / sigma;
        weights[d + radius] = expf(-0.5f * apart * apart);
    }
    return weights;
}

static void add_scaled(float *restrict sum, const float *restrict more, size_t count, float scale) {
    for (size_t i = 0; i < count; i++) sum[i] += scale * more[i];
}

/* Alpha sums the weights, so a sample that is missing counts for nothing. */
static void spread(wb_image *frame, wb_shift shift, float sigma, int radius, wb_image *sum) {
    for (float *pixel = frame->pixels; pixel < frame->pixels + 4 * wb_pixel_count(frame);
         pixel += 4)
        if (!(pixel[3] > 0)) memset(pixel, 0, 4 * sizeof *pixel);
    float *across = weigh(shift.x, sigma, radius), *down = weigh(shift.y, sigma, radius);
    size_t length = 4 * (size_t)frame->width, margin = 4 * (size_t)radius;
    float *row = wb_alloc(length + 2 * margin, sizeof *row);
    for (uint32_t y = 0; y < frame->height; y++) {
        memset(row, 0, (length + 2 * margin) * sizeof *row);
        for (size_t i = 0; i <= 2 * (size_t)radius; i++)
            add_scaled(row + 4 * i, wb_pixel(frame, 0, y), length, across[i]);
        for (int d = -radius, to = (int)y - radius; d <= radius; d++, to++)
            if (to >= 0 && to < (int)frame->height)
                add_scaled(wb_pixel(sum, 0, (uint32_t)to), row + margin, length, down[d + radius]);
    }
    free(row);
    free(across);
    free(down);
}

static void normalise(wb_image *sum) {
    for (float *pixel = sum->pixels; pixel < sum->pixels + 4 * wb_pixel_count(sum); pixel += 4)
        for (size_t c = 0; c < 4 && pixel[3] > 0; c++) pixel[c] /= pixel[3];
}

bool wb_can_resolve(const wb_setup *setup) {
    return wb_kernel_of(setup).exposure.sampling.filter == BL_FILTER_GAUSSIAN;
}

bool wb_render_resolved(wb_renderer *renderer, wb_program *shifted, unsigned samples,
                        wb_image *picture, wb_error *error) {
    const wb_setup *setup = wb_renderer_setup(renderer);
    *picture = (wb_image){0};
    if (!wb_can_resolve(setup))
        return wb_fail(error, "a resolved frame has only the Gaussian filter");
    wb_kernel kernel = wb_kernel_of(setup);
    int radius = (int)fminf(ceilf(2 * kernel.sigma), WB_STRIP_ROWS / 2.0f);
    wb_shift *shifts = wb_even_shifts(kernel, samples);
    *picture = wb_image_create(setup->scene.width, setup->scene.height);
    wb_renderer_widen_strips(renderer, (uint32_t)radius);
    bool drawn = true;
    for (size_t i = 0; drawn && i < samples; i++) {
        wb_image frame = {0};
        drawn = wb_average_frames(shifted, &shifts[i], 1, "Rendering", &frame, error);
        if (drawn) spread(&frame, shifts[i], kernel.sigma, radius, picture);
        wb_image_free(&frame);
    }
    wb_renderer_widen_strips(renderer, 0);
    normalise(picture);
    free(shifts);
    return drawn;
}
