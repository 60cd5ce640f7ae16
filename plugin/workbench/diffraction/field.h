/* A height field: a rectangle of heights on a square grid, taken to tile the surface. */
#ifndef WB_DIFFRACTION_FIELD_H
#define WB_DIFFRACTION_FIELD_H

#include "support/files.h"

#include <stddef.h>

enum { FIELD_MAX_SAMPLES = 1 << 26 };

typedef struct height_field {
    int width, height;
    double *values; /* row by row */
    bool is_grey;   /* as read, values run from 0 for black to 1 for white */
    double unit;    /* micrometres per value, or 0 while unknown */
    double patch;   /* the physical width, or 0 while unknown */
    double depth;   /* after field_scale: the heights lie within half of this from 0 */
} height_field;

/* What the user says of a field's size. Zero stands for "not given". */
typedef struct field_sizes {
    double patch;
    double height; /* of white above black, or of a matrix's highest value above its lowest */
    double unit;   /* of a matrix's values */
} field_sizes;

/* Each reader leaves the field empty when it fails. `name` appears in messages. */
bool field_is_image(const wb_bytes *file);
bool field_read_image(const char *path, const wb_bytes *file, height_field *field, wb_error *error);
bool field_read_text(const char *name, const unsigned char *bytes, size_t size, height_field *field,
                     wb_error *error);

/* For field_read_image, which frees the field after a failure. */
bool field_read_tiff(const char *path, height_field *field, wb_error *error);

bool field_allocate(const char *name, size_t width, size_t height, height_field *field,
                    wb_error *error);
void field_free(height_field *field);

/* Turns the values into micrometres about the middle of their range, and sets `depth`. */
bool field_scale(const char *name, field_sizes sizes, height_field *field, wb_error *error);

/* Crops a periodic field to whole periods, so that it tiles. Returns whether it did. */
bool field_trim(height_field *field);

#endif
