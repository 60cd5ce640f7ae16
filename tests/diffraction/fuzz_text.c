/* libFuzzer target: a text matrix gives an error, or a field of finite heights. */
#include "diffraction/field.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    height_field field;
    wb_error error;
    if (!field_read_text("input", data, size, &field, &error)) return 0;
    for (int i = 0; i < field.width * field.height; i++)
        if (!isfinite(field.values[i])) abort();
    if (field_scale("input", (field_sizes){.patch = 1.0, .height = 0.1}, &field, &error))
        field_trim(&field);
    field_free(&field);
    return 0;
}
