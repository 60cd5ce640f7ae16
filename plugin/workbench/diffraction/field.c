/* Gives the numbers that a reader found their physical size. */
#include "diffraction/field.h"

#include "diffraction/length.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>

bool field_allocate(const char *name, size_t width, size_t height, height_field *field,
                    wb_error *error) {
    if (width == 0 || height == 0) return wb_fail(error, "%s: holds no heights", name);
    if (width > FIELD_MAX_SAMPLES / height)
        return wb_fail(error, "%s: %zu x %zu heights are more than the limit of %d", name, width,
                       height, FIELD_MAX_SAMPLES);
    field->width = (int)width;
    field->height = (int)height;
    field->values = wb_alloc(width * height, sizeof *field->values);
    return true;
}

void field_free(height_field *field) {
    free(field->values);
    *field = (height_field){0};
}

static bool choose_unit(const char *name, field_sizes sizes, double range, height_field *field,
                        wb_error *error) {
    if (sizes.height > 0.0 && sizes.unit > 0.0)
        return wb_fail(error, "--height and --unit both scale the heights; give one of them");
    if (field->is_grey && sizes.height == 0.0)
        return wb_fail(error, "%s: an image needs --height, the height of white above black", name);
    if (sizes.height > 0.0)
        field->unit = field->is_grey || range == 0.0 ? sizes.height : sizes.height / range;
    else if (sizes.unit > 0.0)
        field->unit = sizes.unit;
    return field->unit > 0.0 || wb_fail(error,
                                        "%s: the heights have no unit; give --unit (" LENGTH_UNITS
                                        "), or --height, the highest above the lowest",
                                        name);
}

bool field_scale(const char *name, field_sizes sizes, height_field *field, wb_error *error) {
    size_t count = (size_t)field->width * (size_t)field->height;
    double low = field->values[0], high = low;
    for (size_t i = 1; i < count; i++) {
        low = field->values[i] < low ? field->values[i] : low;
        high = field->values[i] > high ? field->values[i] : high;
    }
    if (sizes.patch > 0.0) field->patch = sizes.patch;
    if (field->patch == 0.0)
        return wb_fail(error, "%s: needs --patch, the physical width of the field, such as 40um",
                       name);
    if (!choose_unit(name, sizes, high - low, field, error)) return false;

    /* An image that nearly spans the grey scale is as deep as the user says it is. */
    field->depth = field->unit * (field->is_grey && high - low > 0.9 ? 1.0 : high - low);
    if (!isfinite(field->depth))
        return wb_fail(error, "%s: the heights' range is out of scale", name);
    double middle = 0.5 * low + 0.5 * high;
    for (size_t i = 0; i < count; i++) field->values[i] = (field->values[i] - middle) * field->unit;
    field->unit = 1.0;
    return true;
}
