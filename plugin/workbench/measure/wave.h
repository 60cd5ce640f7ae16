/* Wave cost: what a shader would cost a GPU, counted and not timed, so the same on every run. */
#ifndef WB_MEASURE_WAVE_H
#define WB_MEASURE_WAVE_H

#include "support/cache.h"
#include "vulkan/renderer.h"

/* The mean over the waves of 8x4 pixels that anything covers, in multiply-adds. Each pays for a
 * block as often as the pixel that runs it most, plus 8. `scene` is a key of all but the shader,
 * for the cache. */
bool wb_measure_waves(wb_renderer *renderer, wb_key scene, const wb_bytes *spirv,
                      double *operations, wb_error *error);

#endif
