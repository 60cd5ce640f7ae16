/* libFuzzer target: a table gives an error, or a finite BRDF. */
#include "diffraction/brdf.h"
#include "diffraction/table.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    spectra s;
    wb_error error;
    if (!table_read("input", data, size, &s, &error)) return 0;
    direction light = direction_in_plane(10.0), eye = direction_in_plane(25.0);
    if (!isfinite(brdf_spectral(&s, light, eye, 0.04, 0.55))) abort();
    spectra_free(&s);
    return 0;
}
