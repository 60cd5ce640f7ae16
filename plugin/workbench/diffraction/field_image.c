/* Reads heights from grey images. */
#include "diffraction/field.h"

#include "support/image.h"
#include "support/memory.h"
#include "support/pnm.h"

#include <math.h>
#include <string.h>

static bool starts_with(const wb_bytes *file, const char *magic, size_t length) {
    return file->size >= length && memcmp(file->data, magic, length) == 0;
}

static bool is_tiff(const wb_bytes *file) {
    return starts_with(file, "II*\0", 4) || starts_with(file, "MM\0*", 4) ||
           starts_with(file, "II+\0", 4) || starts_with(file, "MM\0+", 4);
}

bool field_is_image(const wb_bytes *file) {
    bool is_bmp = starts_with(file, "BM", 2) && file->size > 14 && memchr(file->data, 0, 14);
    return starts_with(file, "\x89PNG", 4) || starts_with(file, "\xff\xd8\xff", 3) || is_bmp ||
           wb_is_pnm(file) || is_tiff(file);
}

static bool take_grey(const char *path, size_t pixel, const double rgb[3], height_field *field,
                      wb_error *error) {
    size_t width = (size_t)field->width;
    field->values[pixel] = rgb[1];
    if (fmax(fabs(rgb[0] - rgb[1]), fabs(rgb[2] - rgb[1])) <= 0.02) return true;
    return wb_fail(error,
                   "%s: pixel (%zu, %zu) is coloured, and a false-colour picture does not give "
                   "heights; export it in grey",
                   path, pixel % width, pixel / width);
}

static bool read_picture(const char *path, height_field *field, wb_error *error) {
    wb_image image;
    if (!wb_image_load(path, &image, NULL, error)) return false;
    bool ok = field_allocate(path, image.width, image.height, field, error);
    for (size_t i = 0; ok && i < wb_pixel_count(&image); i++) {
        const float *p = image.pixels + 4 * i;
        const double rgb[] = {p[0], round(p[1] * 65535.0) / 65535.0, p[2]};
        ok = take_grey(path, i, rgb, field, error);
    }
    wb_image_free(&image);
    return ok;
}

/* Not by way of a wb_image, since a field may be larger than a picture. */
static bool read_pnm(const char *path, const wb_bytes *file, height_field *field, wb_error *error) {
    wb_pnm pnm;
    if (!wb_pnm_open(file, &pnm, error)) return wb_fail(error, "%s: %s", path, error->text);
    if (!field_allocate(path, pnm.width, pnm.height, field, error)) return false;
    for (size_t i = 0; i < pnm.width * pnm.height; i++) {
        double rgb[3];
        if (!wb_pnm_next(&pnm, rgb, error)) return wb_fail(error, "%s: %s", path, error->text);
        if (!take_grey(path, i, rgb, field, error)) return false;
    }
    return true;
}

bool field_read_image(const char *path, const wb_bytes *file, height_field *field,
                      wb_error *error) {
    *field = (height_field){.is_grey = true};
    bool ok = is_tiff(file)     ? field_read_tiff(path, field, error)
              : wb_is_pnm(file) ? read_pnm(path, file, field, error)
                                : read_picture(path, field, error);
    if (!ok) field_free(field);
    return ok;
}
