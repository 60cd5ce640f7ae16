#include "measure/metrics.h"

#include <math.h>
#include <string.h>

enum { TILE = 16 };

static bool has_nan(const float *pixel) {
    return isnan(pixel[0]) || isnan(pixel[1]) || isnan(pixel[2]);
}

static double difference(const float *pixel, const float *truth, size_t channel) {
    return has_nan(pixel) ? 1 : wb_saturate(pixel[channel]) - wb_saturate(truth[channel]);
}

static double squared_error(const float *pixel, const float *truth) {
    double sum = 0;
    for (size_t c = 0; c < 3; c++) {
        double apart = difference(pixel, truth, c);
        sum += apart * apart;
    }
    return sum / 3;
}

size_t wb_count_measured(const wb_image *truth) {
    size_t count = 0;
    for (size_t i = 0; i < wb_pixel_count(truth); i++) count += truth->pixels[4 * i + 3] > 0;
    return count;
}

double wb_rms_error(const wb_image *picture, const wb_image *truth) {
    return wb_rms_apart(picture, truth, truth);
}

double wb_rms_apart(const wb_image *picture, const wb_image *other, const wb_image *truth) {
    double sum = 0;
    for (size_t i = 0; i < 4 * wb_pixel_count(truth); i += 4)
        if (truth->pixels[i + 3] > 0) sum += squared_error(picture->pixels + i, other->pixels + i);
    size_t count = wb_count_measured(truth);
    return count ? sqrt(sum / (double)count) : NAN;
}

size_t wb_count_nans(const wb_image *picture, const wb_image *truth) {
    size_t count = 0;
    for (size_t i = 0; i < 4 * wb_pixel_count(truth); i += 4)
        count += has_nan(picture->pixels + i) && !has_nan(truth->pixels + i);
    return count;
}

double wb_largest_change(const wb_image *picture, const wb_image *plain) {
    double largest = 0;
    for (size_t i = 0; i < 4 * wb_pixel_count(plain); i += 4)
        for (size_t c = 0; c < 3 && !has_nan(plain->pixels + i); c++)
            largest = fmax(largest, fabs(difference(picture->pixels + i, plain->pixels + i, c)));
    return largest;
}

wb_breach wb_find_breach(const wb_image *picture, const wb_image *plain, const wb_image *truth) {
    const size_t count = 4 * wb_pixel_count(truth);
    float low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i += 4) {
        bool measured = truth->pixels[i + 3] > 0;
        for (size_t c = 0; c < 3 && (measured || plain->pixels[i + 3] != 0); c++) {
            float drawn = plain->pixels[i + c], mean = measured ? truth->pixels[i + c] : drawn;
            low[c] = fminf(low[c], fminf(drawn, mean));
            high[c] = fmaxf(high[c], fmaxf(drawn, mean));
        }
    }
    wb_breach breach = {0};
    for (size_t i = 0; i < count; i += 4) {
        bool outside = false;
        for (size_t c = 0; c < 3 && truth->pixels[i + 3] > 0; c++) {
            double excess =
                fmaxf(low[c] - picture->pixels[i + c], picture->pixels[i + c] - high[c]);
            outside |= excess > 0.01 * fmaxf(1, high[c] - low[c]);
            breach.excess = fmax(breach.excess, excess);
        }
        breach.pixels += outside;
    }
    return breach;
}

/* An analysis of variance: how much the four places in the quad differ in their mean error, less
 * the share that the spread within each place explains. NaN if the tile is not wholly measured. */
static double tile_pattern(const wb_image *picture, const wb_image *truth, uint32_t left,
                           uint32_t top, size_t channel) {
    const double each = TILE * TILE / 4.0;
    double means[4] = {0}, mean_square = 0;
    for (uint32_t y = top; y < top + TILE; y++)
        for (uint32_t x = left; x < left + TILE; x++) {
            if (!(wb_pixel(truth, x, y)[3] > 0)) return NAN;
            double apart = difference(wb_pixel(picture, x, y), wb_pixel(truth, x, y), channel);
            means[x % 2 + y % 2 * 2] += apart / each;
            mean_square += apart * apart / (4 * each);
        }
    double mean = 0, square_of_means = 0;
    for (size_t place = 0; place < 4; place++) {
        mean += means[place] / 4;
        square_of_means += means[place] * means[place] / 4;
    }
    double between = square_of_means - mean * mean, within = mean_square - square_of_means;
    return between - 0.75 * within / (each - 1);
}

double wb_quad_pattern(const wb_image *picture, const wb_image *truth) {
    double sum = 0, count = 0;
    for (uint32_t top = 0; top + TILE <= truth->height; top += TILE)
        for (uint32_t left = 0; left + TILE <= truth->width; left += TILE)
            for (size_t c = 0; c < 3; c++) {
                double variance = tile_pattern(picture, truth, left, top, c);
                if (isnan(variance)) continue;
                sum += variance;
                count++;
            }
    return sum > 0 ? sqrt(sum / count) : 0;
}

wb_image wb_error_map(const wb_image *picture, const wb_image *truth) {
    static const float left_out[4] = {0.05f, 0.07f, 0.2f, 1}, not_a_number[4] = {0, 1, 1, 1};
    wb_image map = wb_image_create(truth->width, truth->height);
    for (size_t i = 0; i < 4 * wb_pixel_count(truth); i += 4) {
        const float *pixel = picture->pixels + i, *wanted = truth->pixels + i;
        float heat = 3 * (float)(sqrt(squared_error(pixel, wanted)) / WB_ERROR_MAP_FULL);
        const float hot[4] = {wb_saturate(heat), wb_saturate(heat - 1), wb_saturate(heat - 2), 1};
        memcpy(map.pixels + i,
               !(wanted[3] > 0) ? left_out
               : has_nan(pixel) ? not_a_number
                                : hot,
               sizeof hot);
    }
    return map;
}
