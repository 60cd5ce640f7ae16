/* Heights from TIFF, which is what microscopes write. It may hold floats: those are heights in some
 * unit, like the numbers of a text matrix. */
#include "diffraction/field.h"

#include "support/memory.h"

#include <math.h>
#include <tiffio.h>

typedef struct tiff_kind {
    uint16_t bits, format, channels, photometric;
} tiff_kind;

static bool is_supported(tiff_kind kind) {
    bool is_grey = kind.channels == 1 && kind.photometric <= PHOTOMETRIC_MINISBLACK;
    if (kind.format == SAMPLEFORMAT_IEEEFP) return is_grey && kind.bits == 32;
    return is_grey && kind.format == SAMPLEFORMAT_UINT && (kind.bits == 8 || kind.bits == 16);
}

static double tiff_sample(const void *row, size_t x, tiff_kind kind) {
    if (kind.bits == 32) return ((const float *)row)[x];
    double grey =
        kind.bits == 8 ? ((const uint8_t *)row)[x] / 255.0 : ((const uint16_t *)row)[x] / 65535.0;
    return kind.photometric == PHOTOMETRIC_MINISWHITE ? 1.0 - grey : grey;
}

static bool read_strips(const char *path, TIFF *tiff, tiff_kind kind, height_field *field,
                        wb_error *error) {
    size_t width = (size_t)field->width;
    void *row = wb_alloc(width, sizeof(float));
    bool ok = true;
    for (uint32_t y = 0; ok && y < (uint32_t)field->height; y++) {
        ok = TIFFReadScanline(tiff, row, y, 0) == 1 ||
             wb_fail(error, "%s: damaged TIFF: cannot read row %u", path, y);
        for (size_t x = 0; ok && x < width; x++) {
            double value = field->values[y * width + x] = tiff_sample(row, x, kind);
            ok = isfinite(value) ||
                 wb_fail(error, "%s: pixel (%zu, %u) is a NaN or infinite height", path, x, y);
        }
    }
    free(row);
    return ok;
}

bool field_read_tiff(const char *path, height_field *field, wb_error *error) {
    TIFFSetErrorHandler(NULL);
    TIFFSetWarningHandler(NULL); /* every instrument adds tags of its own */
    TIFF *tiff = TIFFOpen(path, "r");
    if (!tiff) return wb_fail(error, "%s: damaged TIFF", path);
    uint32_t width = 0, height = 0;
    tiff_kind kind = {.photometric = PHOTOMETRIC_MINISBLACK};
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &kind.photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &kind.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &kind.format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &kind.channels);
    bool ok = (is_supported(kind) && !TIFFIsTiled(tiff)) ||
              wb_fail(error, "%s: a TIFF must be grey, in strips, of 8 or 16 bits or floats", path);
    ok = ok && field_allocate(path, width, height, field, error) &&
         read_strips(path, tiff, kind, field, error);
    field->is_grey = kind.bits != 32;
    TIFFClose(tiff);
    return ok;
}
