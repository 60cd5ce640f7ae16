/* Non-local means replaces each pixel by a mean of the pixels near it, each weighted by
 * exp(-d / h^2), where d is the mean squared difference of the patches around the two. Going by
 * offset instead of by pixel turns the patch sums into a box filter, and serves both pixels of a
 * pair at once. The pyramid lets the same window reach noise of three sizes. */
#include "measure/denoise.h"

#include "platform/process.h"

#include <math.h>

enum { LEVELS = 3, PATCH_RADIUS = 2, PATCH = 2 * PATCH_RADIUS + 1, SEARCH_RADIUS = 10, RGB = 3 };

static const double COARSE_STRENGTH = 10, USUAL_STRENGTH = 10, MOST_STRENGTH = 255;
/* Beyond this exponent a weight is taken as 0. */
static const float FARTHEST = 10;

static bool read_switch(void *field, const char *text, wb_error *error) {
    (void)text, (void)error;
    double *strength = field;
    if (*strength == 0) *strength = USUAL_STRENGTH;
    return true;
}

static bool read_strength(void *field, const char *text, wb_error *error) {
    const double *strength = field;
    return wb_read_number(field, text, error) &&
           ((*strength >= 0.1 && *strength <= MOST_STRENGTH) ||
            wb_fail(error, "%s is not from 0.1 to %g", text, MOST_STRENGTH));
}

wb_option_group wb_denoise_options(double *strength) {
    static const wb_option options[] = {
        {"--denoise", NULL, "filter the picture by non-local means, for sampled shaders",
         read_switch, 0},
        {"--denoise-strength", "H", "the same, with this strength at the finest level (10)",
         read_strength, 0},
        {0}};
    return (wb_option_group){.title = "Denoiser", .options = options, .target = strength};
}

/* The nearest pixel within the picture. */
static const float *pixel_near(const wb_image *image, int64_t x, int64_t y) {
    int64_t right = (int64_t)image->width - 1, bottom = (int64_t)image->height - 1;
    x = x < 0 ? 0 : x > right ? right : x;
    y = y < 0 ? 0 : y > bottom ? bottom : y;
    return wb_pixel(image, (uint32_t)x, (uint32_t)y);
}

/* ---- Non-local means ---- */

typedef struct offset {
    int64_t x, y;
} offset;

typedef struct averaging {
    const wb_image *level;
    wb_image sums; /* alpha holds the sum of the weights */
    float *rows;   /* the squared differences along each row of a patch */
    float *line;   /* those of single pixels; both have a margin of a patch's radius */
    float scale;   /* from a patch's sum to a weight's exponent */
} averaging;

static void compare_rows(averaging *a, offset by) {
    int64_t width = a->level->width;
    for (int64_t y = -PATCH_RADIUS; y < a->level->height + PATCH_RADIUS; y++) {
        for (int64_t x = -PATCH_RADIUS; x < width + PATCH_RADIUS; x++) {
            const float *p = pixel_near(a->level, x, y),
                        *q = pixel_near(a->level, x + by.x, y + by.y);
            float sum = 0;
            for (size_t c = 0; c < RGB; c++) sum += (p[c] - q[c]) * (p[c] - q[c]);
            a->line[x + PATCH_RADIUS] = sum;
        }
        for (int64_t x = 0; x < width; x++) {
            float sum = 0;
            for (int64_t i = 0; i < PATCH; i++) sum += a->line[x + i];
            a->rows[(y + PATCH_RADIUS) * width + x] = sum;
        }
    }
}

static float patch_distance(const averaging *a, int64_t x, int64_t y) {
    float sum = 0;
    for (int64_t row = y; row < y + PATCH; row++) sum += a->rows[row * a->level->width + x];
    return sum;
}

static void add_weighted(float *sum, const float *pixel, float weight) {
    for (size_t c = 0; c < RGB; c++) sum[c] += weight * pixel[c];
    sum[RGB] += weight;
}

static void exchange(averaging *a, offset by) {
    int64_t width = a->level->width, first = by.x < 0 ? -by.x : 0,
            end = width - (by.x > 0 ? by.x : 0);
    compare_rows(a, by);
    for (int64_t y = 0; y + by.y < a->level->height; y++)
        for (int64_t x = first; x < end; x++) {
            float exponent = a->scale * patch_distance(a, x, y);
            if (exponent > FARTHEST) continue;
            float weight = expf(-exponent);
            int64_t here = 4 * (y * width + x), there = here + 4 * (by.y * width + by.x);
            add_weighted(a->sums.pixels + here, a->level->pixels + there, weight);
            add_weighted(a->sums.pixels + there, a->level->pixels + here, weight);
        }
}

static void average_alike(wb_image *level, double strength) {
    size_t count = wb_pixel_count(level);
    double h = strength / 255;
    averaging a = {level, wb_image_create(level->width, level->height),
                   wb_alloc(count + (size_t)PATCH * level->width, sizeof(float)),
                   wb_alloc(level->width + PATCH, sizeof(float)),
                   (float)(1 / (h * h * PATCH * PATCH * RGB))};
    for (int64_t y = 0; y <= SEARCH_RADIUS; y++)
        for (int64_t x = y ? -SEARCH_RADIUS : 1; x <= SEARCH_RADIUS; x++)
            exchange(&a, (offset){x, y});
    for (size_t i = 0; i < 4 * count; i += 4) {
        float *sum = a.sums.pixels + i;
        add_weighted(sum, level->pixels + i, 1);
        for (size_t c = 0; c < RGB; c++) level->pixels[i + c] = sum[c] / sum[RGB];
    }
    free(a.line);
    free(a.rows);
    wb_image_free(&a.sums);
}

/* ---- The pyramid ---- */

static const float BINOMIAL[] = {1 / 16.0f, 4 / 16.0f, 6 / 16.0f, 4 / 16.0f, 1 / 16.0f};

static wb_image reduce(const wb_image *fine) {
    wb_image coarse = wb_image_create((fine->width + 1) / 2, (fine->height + 1) / 2);
    for (uint32_t y = 0; y < coarse.height; y++)
        for (uint32_t x = 0; x < coarse.width; x++)
            for (int64_t j = -2; j <= 2; j++)
                for (int64_t i = -2; i <= 2; i++)
                    add_weighted(wb_pixel(&coarse, x, y),
                                 pixel_near(fine, 2 * (int64_t)x + i, 2 * (int64_t)y + j),
                                 BINOMIAL[i + 2] * BINOMIAL[j + 2]);
    return coarse;
}

/* Only every other tap lands on a coarse pixel, so each counts double on each axis. */
static void add_expanded(wb_image *fine, const wb_image *coarse, float factor) {
    for (uint32_t y = 0; y < fine->height; y++)
        for (uint32_t x = 0; x < fine->width; x++)
            for (int64_t j = y % 2 ? -1 : -2; j <= 2; j += 2)
                for (int64_t i = x % 2 ? -1 : -2; i <= 2; i += 2)
                    add_weighted(wb_pixel(fine, x, y), pixel_near(coarse, (x + i) / 2, (y + j) / 2),
                                 4 * factor * BINOMIAL[i + 2] * BINOMIAL[j + 2]);
}

static void filter_levels(wb_image *image, double strength, unsigned levels) {
    if (levels == 1) {
        average_alike(image, strength);
        return;
    }
    wb_image coarse = reduce(image);
    add_expanded(image, &coarse, -1);
    average_alike(image, strength);
    filter_levels(&coarse, COARSE_STRENGTH, levels - 1);
    add_expanded(image, &coarse, 1);
    wb_image_free(&coarse);
}

double wb_denoise(wb_image *picture, double strength) {
    if (strength == 0) return 0;
    double start = bl_cpu_seconds();
    size_t count = 4 * wb_pixel_count(picture);
    wb_image work = wb_image_create(picture->width, picture->height);
    for (size_t i = 0; i < count; i++) work.pixels[i] = wb_saturate(picture->pixels[i]);
    filter_levels(&work, strength, LEVELS);
    for (size_t i = 0; i < count; i++)
        if (i % 4 < RGB && !isnan(picture->pixels[i])) picture->pixels[i] = work.pixels[i];
    wb_image_free(&work);
    return bl_cpu_seconds() - start;
}
