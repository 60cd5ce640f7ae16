/* Reads heights from grey images. */
#include "diffraction/field.h"

#include "support/image.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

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

bool field_read_image(const char *path, const wb_bytes *file, height_field *field,
                      wb_error *error) {
    *field = (height_field){.is_grey = true};
    bool ok = is_tiff(file)  ? field_read_tiff(path, field, error)
              : is_pgm(file) ? read_pgm(path, file, field, error)
                             : read_picture(path, field, error);
    if (!ok) field_free(field);
    return ok;
}
