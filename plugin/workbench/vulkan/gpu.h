/* A Vulkan device with no window. Use one from a single thread at a time. */
#ifndef WB_VULKAN_GPU_H
#define WB_VULKAN_GPU_H

#include "support/error.h"

typedef struct wb_gpu wb_gpu;

typedef enum wb_gpu_purpose {
    WB_GPU_DRAWING,
    WB_GPU_TIMING, /* a software rasterizer gets one thread, for steady figures */
    WB_GPU_RADEON  /* Mesa's compiler for a Radeon RX 6800 that need not be there; cannot draw */
} wb_gpu_purpose;

/* Prefers a GPU to a software rasterizer, unless $BANDLIMIT_DEVICE holds part of a device's name.
 * Any purpose but drawing changes the environment during the call. Returns NULL on failure. */
wb_gpu *wb_gpu_open(wb_gpu_purpose purpose, wb_error *error);
void wb_gpu_close(wb_gpu *gpu);

wb_gpu_purpose wb_gpu_purpose_of(const wb_gpu *gpu);
const char *wb_gpu_name(const wb_gpu *gpu);
/* The driver's own account of its version. */
const char *wb_gpu_driver(const wb_gpu *gpu);
bool wb_gpu_is_software(const wb_gpu *gpu);

#endif
