/* KTX2 files that hold one uncompressed 2D texture of floats. */
#ifndef WB_DIFFRACTION_KTX2_H
#define WB_DIFFRACTION_KTX2_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The values are Vulkan's. */
typedef enum ktx2_format { KTX2_RGBA16F = 97, KTX2_RGBA32F = 109 } ktx2_format;

/* As read, the pointers lead into the file's bytes, and need not be aligned. */
typedef struct ktx2_texture {
    ktx2_format format;
    size_t width, height;
    const unsigned char *texels; /* of the largest level, top row first */
    const unsigned char *keys;
    size_t keys_size;
} ktx2_texture;

typedef struct ktx2_key {
    const char *name, *value;
} ktx2_key;

bool ktx2_is(const unsigned char *bytes, size_t size);
bool ktx2_read(const char *name, const unsigned char *bytes, size_t size, ktx2_texture *texture,
               wb_error *error);

/* The text stored under a key, or NULL. */
const char *ktx2_value(const ktx2_texture *texture, const char *name);

/* Copies the texels out as RGBA floats. */
void ktx2_to_floats(const ktx2_texture *texture, float *rgba);

/* Writes all that comes before the texels into zeroed bytes, and returns its size. `out` may be
 * NULL. The keys must be sorted by name. */
size_t ktx2_write_header(const ktx2_texture *texture, const ktx2_key *keys, size_t key_count,
                         unsigned char *out);

/* Rounds to the nearest half float, and saturates where that would be infinite. */
static inline uint16_t half_from_float(float value) {
    uint32_t bits, small;
    memcpy(&bits, &value, sizeof bits);
    uint32_t sign = bits >> 16 & 0x8000u, size = bits & 0x7fffffffu;
    /* Added to 0.5, a small value is rounded to a half float's denormal steps. */
    float shifted = (value < 0.0f ? -value : value) + 0.5f;
    memcpy(&small, &shifted, sizeof small);
    uint32_t normal = (size - 0x38000000u + 0xfffu + (size >> 13 & 1u)) >> 13;
    uint32_t half = size < 0x38800000u ? small - 0x3f000000u : normal;
    return (uint16_t)(sign | (half < 0x7bffu ? half : 0x7bffu));
}

static inline float half_to_float(uint16_t half) {
    uint32_t size = half & 0x7fffu;
    uint32_t bits = (size << 13) + (size >= 0x7c00u ? 0x70000000u : 0x38000000u);
    float value;
    memcpy(&value, &bits, sizeof value);
    if (size < 0x400u) value = (float)size * 0x1p-24f;
    return half & 0x8000u ? -value : value;
}

#endif
