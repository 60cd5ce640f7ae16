/* What a shader would cost on a Radeon RX 6800, from the statistics of Mesa's compiler for it. They
 * count both sides of a branch and guess a loop's length, so they hold for straight-line code. */
#ifndef WB_VULKAN_RADEON_H
#define WB_VULKAN_RADEON_H

#include "scene/compile.h"
#include "vulkan/gpu.h"

typedef struct wb_radeon_cost {
    unsigned cycles;            /* inverse throughput; 0 if not measured */
    unsigned registers, spills; /* vector registers; spills of either kind */
} wb_radeon_cost;

/* For any valid fragment shader. `radeon` was opened with WB_GPU_RADEON. */
bool wb_measure_radeon(wb_gpu *radeon, bl_compiler *compiler, const wb_bytes *fragment,
                       wb_radeon_cost *cost, wb_error *error);

#endif
