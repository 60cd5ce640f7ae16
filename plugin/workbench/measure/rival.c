#include "measure/rival.h"

#include "measure/kernel.h"
#include "rewrite/optimise.h"
#include "rewrite/resample.h"
#include "support/cache.h"

#include <math.h>

bool wb_compile_rival(const wb_setup *setup, unsigned samples, wb_bytes *spirv, wb_error *error) {
    *spirv = (wb_bytes){0};
    if (samples == 1) {
        wb_bytes_append(spirv, setup->plain.data, setup->plain.size);
        return true;
    }
    wb_kernel kernel = wb_kernel_of(setup);
    wb_shift *offsets = wb_kernel_shifts(kernel, samples);
    wb_bytes unrolled =
        wb_resample_unrolled(&setup->plain, offsets, samples, kernel.clamp, setup->scene.blend);
    free(offsets);
    wb_key key = {0};
    wb_key_add_text(&key, "optimised 1");
    wb_key_add(&key, unrolled.data, unrolled.size);
    if (wb_cache_load(key, spirv)) {
        wb_bytes_free(&unrolled);
        return true;
    }
    *spirv = unrolled;
    if (!wb_optimise(spirv, error)) return false;
    wb_cache_store(key, spirv->data, spirv->size);
    return true;
}

static double along(wb_point from, wb_point to, double cost) {
    if (!(to.cost > from.cost && from.error > 0 && to.error > 0)) return to.error;
    return from.error *
           pow(to.error / from.error, log(cost / from.cost) / log(to.cost / from.cost));
}

double wb_rival_error_at(const wb_point *points, size_t count, double cost) {
    wb_point below = {NAN, NAN}, above = below;
    for (size_t i = 0; i < count && !(above.cost >= cost); i++) {
        if (isnan(points[i].cost) || isnan(points[i].error)) continue;
        below = above;
        above = points[i];
    }
    return isnan(cost) ? NAN : along(below, above, cost);
}
