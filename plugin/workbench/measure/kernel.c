#include "measure/kernel.h"

#include <math.h>
#include <string.h>

wb_kernel wb_kernel_of(const wb_setup *setup) {
    const wb_strings *flags = &setup->flags;
    const char *output = wb_flag_value(flags, "-fbandlimit-output=");
    wb_exposure exposure = wb_exposure_of(flags);
    bool is_named = output && strcmp(output, "auto") != 0;
    bool is_displayed = !setup->wants_floats && !is_named;
    bool is_opaque = setup->scene.blend == WB_BLEND_OPAQUE;
    return (wb_kernel){.sigma = (float)exposure.sampling.sigma,
                       .clamp = is_named ? strcmp(output, "unorm") == 0 : is_displayed && is_opaque,
                       .clamps_blend = is_displayed && !is_opaque,
                       .exposure = exposure};
}

/* The point below which a unit Gaussian has probability `p`, by bisection. */
static double quantile(double p) {
    double low = -8, high = 8;
    for (int step = 0; step < 40; step++) {
        double middle = (low + high) / 2;
        *(erfc(-middle * M_SQRT1_2) / 2 < p ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* Where point number `i` lies down the unit square. The rival's counts have lattices that are
 * symmetric about the centre, so they keep a linear ramp as it is. Others step by the golden ratio.
 */
static double lattice_row(size_t i, size_t count) {
    size_t row;
    switch (count) {
    case 1:
    case 2: row = i; break;
    case 4: row = (2 * i + 1) % 5; break; /* the rotated grid */
    case 8: row = (5 * i + 2) % 8; break;
    case 16: row = (7 * i + 3) % 16; break;
    default: return fmod(((double)i + 0.5) * 0.6180339887498949, 1);
    }
    return ((double)row + 0.5) / (double)count;
}

wb_shift *wb_kernel_shifts(wb_kernel kernel, size_t count) {
    kernel.exposure.sampling.pattern = BL_PATTERN_QUAD;
    kernel.exposure.sampling.count = (unsigned)count;
    wb_shift *shifts = wb_exposure_shifts(&kernel.exposure, 0);
    if (kernel.exposure.sampling.filter != BL_FILTER_GAUSSIAN) return shifts;
    for (size_t i = 0; i < count; i++) {
        double x = quantile(((double)i + 0.5) / (double)count), y = quantile(lattice_row(i, count));
        shifts[i] = (wb_shift){kernel.sigma * (float)x, kernel.sigma * (float)y, 1, shifts[i].time};
    }
    return shifts;
}

wb_shift *wb_even_shifts(wb_kernel kernel, size_t count) {
    wb_shift *shifts = wb_kernel_shifts(kernel, count);
    for (size_t i = 0; i < count; i++) {
        double x = ((double)i + 0.5) / (double)count, y = lattice_row(i, count);
        shifts[i] = (wb_shift){(float)(x - 0.5), (float)(y - 0.5), 1, shifts[i].time};
    }
    return shifts;
}
