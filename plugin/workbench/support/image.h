/* Pictures in memory and in files. No gamma is applied in either direction. */
#ifndef WB_SUPPORT_IMAGE_H
#define WB_SUPPORT_IMAGE_H

#include "support/files.h"

#include <stdint.h>

enum { WB_LONGEST_SIDE = 16384, WB_MOST_PIXELS = 1 << 25 };

/* RGBA floats, rows from the top. */
typedef struct wb_image {
    uint32_t width, height;
    float *pixels;
} wb_image;

/* Transparent black. */
wb_image wb_image_create(uint32_t width, uint32_t height);
void wb_image_free(wb_image *image);

static inline size_t wb_pixel_count(const wb_image *image) {
    return (size_t)image->width * image->height;
}

static inline float *wb_pixel(const wb_image *image, uint32_t x, uint32_t y) {
    return image->pixels + 4 * ((size_t)y * image->width + x);
}

/* Into [0, 1]; NaN gives 0. */
static inline float wb_saturate(float value) {
    return value > 0 ? (value < 1 ? value : 1) : 0;
}

static inline uint8_t wb_to_byte(float value) {
    return (uint8_t)(wb_saturate(value) * 255 + 0.5f);
}

/* Fails for a size that is zero or beyond the limits above. */
bool wb_check_size(double width, double height, wb_error *error);

/* PNG or PNM of 8 or 16 bits, JPEG, BMP, TGA or Radiance HDR. `deep`, unless NULL, is set if the
 * file holds more than 8 bits a channel. */
bool wb_image_load(const char *path, wb_image *image, bool *deep, wb_error *error);

/* Writes RGB: unclamped floats if the path ends in .pfm, and otherwise an 8-bit PNG. */
bool wb_image_save(const char *path, const wb_image *image, wb_error *error);
wb_bytes wb_image_png(const wb_image *image);

#endif
