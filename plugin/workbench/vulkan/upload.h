/* Textures on the device, with their mipmaps and a trilinear sampler. */
#ifndef WB_VULKAN_UPLOAD_H
#define WB_VULKAN_UPLOAD_H

#include "scene/texture.h"
#include "vulkan/device.h"

typedef struct wb_vk_texture {
    wb_vk_image image;
    VkSampler sampler;
} wb_vk_texture;

/* A texture with no texels gives a sampler alone. Destroy the result either way. */
bool wb_vk_texture_create(wb_gpu *gpu, const wb_texture *texture, wb_vk_texture *result,
                          wb_error *error);
void wb_vk_texture_destroy(wb_gpu *gpu, wb_vk_texture *texture);

#endif
