/* Reads heights from grey images. TIFF, which is what microscopes write, goes through libtiff, and
 * may hold floats: those are heights in some unit, like the numbers of a text matrix. */
#include "diffraction/field.h"

#include "support/image.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>
#include <tiffio.h>

static bool starts_with(const wb_bytes *file, const char *magic, size_t length) {
    return file->size >= length && memcmp(file->data, magic, length) == 0;
}

static bool is_tiff(const wb_bytes *file) {
    return starts_with(file, "II*\0", 4) || starts_with(file, "MM\0*", 4) ||
           starts_with(file, "II+\0", 4) || starts_with(file, "MM\0+", 4);
}

static bool is_pgm(const wb_bytes *file) {
    return starts_with(file, "P5\n", 3) || starts_with(file, "P5 ", 3) ||
           starts_with(file, "P5\r", 3) || starts_with(file, "P2\n", 3) ||
           starts_with(file, "P2\r", 3);
}

bool field_is_image(const wb_bytes *file) {
    bool is_bmp = starts_with(file, "BM", 2) && file->size > 14 && memchr(file->data, 0, 14);
    return starts_with(file, "\x89PNG", 4) || starts_with(file, "\xff\xd8\xff", 3) || is_bmp ||
           is_pgm(file) || is_tiff(file);
}

static bool take_greys(const char *path, const wb_image *image, height_field *field,
                       wb_error *error) {
    for (size_t i = 0; i < wb_pixel_count(image); i++) {
        const float *p = image->pixels + 4 * i;
        if (fmaxf(fabsf(p[0] - p[1]), fabsf(p[2] - p[1])) > 0.02f)
            return wb_fail(error,
                           "%s: pixel (%zu, %zu) is coloured, and a false-colour picture does not "
                           "give heights; export it in grey",
                           path, i % image->width, i / image->width);
        field->values[i] = round(p[1] * 65535.0) / 65535.0;
    }
    return true;
}

static bool read_picture(const char *path, height_field *field, wb_error *error) {
    wb_image image;
    if (!wb_image_load(path, &image, NULL, error)) return false;
    bool ok = field_allocate(path, image.width, image.height, field, error) &&
              take_greys(path, &image, field, error);
    wb_image_free(&image);
    return ok;
}

/* The next number of a PGM file's text, or -1. The bytes are followed by a NUL. */
static long pgm_number(const char **at) {
    for (*at += strspn(*at, " \t\r\n"); **at == '#'; *at += strspn(*at, " \t\r\n"))
        *at += strcspn(*at, "\r\n");
    if (**at < '0' || **at > '9') return -1;
    char *end;
    long number = strtol(*at, &end, 10);
    *at = end;
    return number;
}

/* stb_image ignores the value of white, and swaps the bytes of 16-bit samples. */
static bool read_pgm(const char *path, const wb_bytes *file, height_field *field, wb_error *error) {
    const char *start = file->data, *at = start + 2;
    long width = pgm_number(&at), height = pgm_number(&at), white = pgm_number(&at);
    if (width < 0 || height < 0 || white < 1 || white > 65535 || *at == '\0')
        return wb_fail(error, "%s: damaged PGM header", path);
    if (!field_allocate(path, (size_t)width, (size_t)height, field, error)) return false;
    size_t count = (size_t)(width * height), bytes = white > 255 ? 2 : 1;
    const unsigned char *raw = (const unsigned char *)at + 1;
    bool is_raw = start[1] == '5',
         ok = !is_raw || count * bytes < file->size - (size_t)(at - start);
    for (size_t i = 0; ok && i < count; i++) {
        long value = !is_raw      ? pgm_number(&at)
                     : bytes == 1 ? raw[i]
                                  : raw[2 * i] << 8 | raw[2 * i + 1];
        field->values[i] = (double)value / (double)white;
        ok = value >= 0 && value <= white;
    }
    return ok ||
           wb_fail(error, "%s: damaged PGM: it is truncated, or brighter than its white", path);
}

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

static bool read_tiff(const char *path, height_field *field, wb_error *error) {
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

bool field_read_image(const char *path, const wb_bytes *file, height_field *field,
                      wb_error *error) {
    *field = (height_field){.is_grey = true};
    bool ok = is_tiff(file)  ? read_tiff(path, field, error)
              : is_pgm(file) ? read_pgm(path, file, field, error)
                             : read_picture(path, field, error);
    if (!ok) field_free(field);
    return ok;
}
