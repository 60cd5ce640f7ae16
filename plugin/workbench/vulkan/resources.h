/* A setup's uniforms, textures and mesh on the device, and the commands that draw it. */
#ifndef WB_VULKAN_RESOURCES_H
#define WB_VULKAN_RESOURCES_H

#include "scene/uniforms.h"
#include "vulkan/pipeline.h"
#include "vulkan/upload.h"

/* How many frames, each with its own uniforms, one submission can hold. */
enum { WB_MOST_FRAMES = 32 };

typedef struct wb_resources {
    wb_gpu *gpu;
    const wb_setup *setup;
    wb_layout layout;
    VkDescriptorPool pool;
    VkDescriptorSet sets[WB_MOST_SETS];
    wb_vk_texture *textures; /* by descriptor */
    wb_vk_buffer *stores;    /* by descriptor: the storage buffers, which all frames share */
    wb_vk_buffer uniforms, mesh;
    uint32_t block_stride, block_count, strip_margin;
} wb_resources;

/* Destroy them either way. */
bool wb_resources_create(wb_gpu *gpu, const wb_setup *setup, wb_resources *resources,
                         wb_error *error);
void wb_resources_destroy(wb_resources *resources);

/* Within a render pass: sets the uniforms and viewport for the submission's frame number `frame`.
 */
void wb_record_shift(const wb_resources *resources, uint32_t frame, wb_shift shift);
void wb_record_draw(const wb_resources *resources, VkPipeline pipeline);

#endif
