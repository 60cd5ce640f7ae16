/* A patch that tiles the surface can only have orders at multiples of 1 / patch. A grating scanned
 * over 26.7 periods would get the orders of 27, and false ones beside them from the seam. So look
 * along each axis for the longest shift that maps the field onto itself, and end the field there.
 */
#include "diffraction/field.h"

#include <math.h>
#include <string.h>

enum { LINES = 32, SHIFTS = 2048, POINTS = 256 };

/* The field seen along one axis. */
typedef struct axis {
    const double *values;
    int length, lines;
    size_t step, line_step;
} axis;

/* The mean squared difference between the field and its copy `shift` further on, from a sample of
 * lines and points. */
static double mismatch(const axis *along, int shift) {
    int overlap = along->length - shift, count = 0;
    double sum = 0.0;
    for (int line = 0; line < along->lines; line += 1 + along->lines / LINES) {
        const double *values = along->values + (size_t)line * along->line_step;
        for (int i = 0; i < overlap; i += 1 + overlap / POINTS, count++) {
            double difference =
                values[(size_t)i * along->step] - values[(size_t)(i + shift) * along->step];
            sum += difference * difference;
        }
    }
    return sum / count;
}

/* How much the field varies within its first `length` samples. A flat margin matches anything. */
static double relief(axis along, int length) {
    along.length = length;
    return fmax(mismatch(&along, length / 2), mismatch(&along, length / 3));
}

static int whole_periods(const axis *along) {
    int longest = along->length - (along->length > 64 ? along->length / 16 : 4);
    int shortest = longest - SHIFTS > along->length / 2 ? longest - SHIFTS : along->length / 2;
    if (along->length < 16) return along->length;

    double mean = 0.0, least = INFINITY;
    int best = longest;
    for (int shift = longest; shift >= shortest; shift--) {
        double here = mismatch(along, shift);
        mean += here / (longest - shortest + 1);
        /* A shorter field must fit clearly better to be worth what it leaves out. */
        if (here < (shift == best - 1 ? least : 0.5 * least)) {
            least = here;
            best = shift;
        }
    }
    bool is_periodic = least < 0.1 * mean && least < mismatch(along, best + 1) &&
                       relief(*along, along->length - best) > 10.0 * least + 0.01 * mean;
    /* If the rest is whole periods too, so is the field as it stands. */
    double rest = mismatch(along, along->length - best);
    bool tiles = rest <= 2.0 * least + 1e-9 * mean ||
                 (rest <= mismatch(along, along->length - best + 1) &&
                  rest <= mismatch(along, along->length - best - 1) && rest < 0.1 * mean);
    return is_periodic && !tiles ? best : along->length;
}

bool field_trim(height_field *field) {
    size_t row = (size_t)field->width;
    int width = whole_periods(&(axis){field->values, field->width, field->height, 1, row});
    int height = whole_periods(&(axis){field->values, field->height, field->width, row, 1});
    if (width == field->width && height == field->height) return false;

    for (size_t y = 1; y < (size_t)height; y++)
        memmove(field->values + y * (size_t)width, field->values + y * row,
                (size_t)width * sizeof *field->values);
    field->patch *= (double)width / field->width;
    field->width = width;
    field->height = height;
    return true;
}
