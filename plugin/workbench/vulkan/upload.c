#include "vulkan/upload.h"

#include <string.h>

static uint32_t halved(uint32_t size, uint32_t times) {
    return size >> times ? size >> times : 1;
}

static VkExtent3D level_size(const VkImageCreateInfo *info, uint32_t level) {
    VkExtent3D size = info->extent;
    return (VkExtent3D){halved(size.width, level), halved(size.height, level),
                        halved(size.depth, level)};
}

static VkFormat format_of(const wb_texture *texture) {
    switch (texture->texel) {
    case WB_TEXEL_DEPTH: return VK_FORMAT_D32_SFLOAT;
    case WB_TEXEL_INT: return VK_FORMAT_R32G32B32A32_SINT;
    case WB_TEXEL_UINT: return VK_FORMAT_R32G32B32A32_UINT;
    default: return texture->floats ? VK_FORMAT_R32G32B32A32_SFLOAT : VK_FORMAT_R8G8B8A8_UNORM;
    }
}

static VkImageCreateInfo describe(const wb_texture *texture) {
    bool volume = texture->shape == WB_TEXTURE_3D;
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = wb_is_cube(texture->shape) ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = volume                            ? VK_IMAGE_TYPE_3D
                     : texture->shape == WB_TEXTURE_1D ? VK_IMAGE_TYPE_1D
                                                       : VK_IMAGE_TYPE_2D,
        .format = format_of(texture),
        .extent = {texture->width, texture->height, volume ? texture->slices : 1},
        .mipLevels = 1,
        .arrayLayers = volume ? 1 : texture->slices,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                 VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    uint32_t longest = info.extent.width | info.extent.height | info.extent.depth;
    while (texture->texel == WB_TEXEL_COLOUR && longest >> info.mipLevels) info.mipLevels++;
    return info;
}

/* Makes all earlier transfers visible to everything later. */
static void transition(wb_gpu *gpu, VkImage image, VkFormat format, VkImageLayout from,
                       VkImageLayout to) {
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = {wb_vk_aspect(format), 0, VK_REMAINING_MIP_LEVELS, 0,
                             VK_REMAINING_ARRAY_LAYERS}};
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

static VkImageSubresourceLayers level_of(const VkImageCreateInfo *info, uint32_t level) {
    return (VkImageSubresourceLayers){wb_vk_aspect(info->format), level, 0, info->arrayLayers};
}

static VkOffset3D far_corner(VkExtent3D size) {
    return (VkOffset3D){(int32_t)size.width, (int32_t)size.height, (int32_t)size.depth};
}

static void shrink_into(wb_gpu *gpu, VkImage image, const VkImageCreateInfo *info, uint32_t level) {
    VkImageBlit blit = {level_of(info, level - 1),
                        {{0, 0, 0}, far_corner(level_size(info, level - 1))},
                        level_of(info, level),
                        {{0, 0, 0}, far_corner(level_size(info, level))}};
    transition(gpu, image, info->format, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_GENERAL);
    vkCmdBlitImage(gpu->commands, image, VK_IMAGE_LAYOUT_GENERAL, image, VK_IMAGE_LAYOUT_GENERAL, 1,
                   &blit, VK_FILTER_LINEAR);
}

static void record_upload(wb_gpu *gpu, const VkImageCreateInfo *info, VkBuffer staging,
                          VkImage image) {
    transition(gpu, image, info->format, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
    VkBufferImageCopy copy = {.imageSubresource = level_of(info, 0), .imageExtent = info->extent};
    vkCmdCopyBufferToImage(gpu->commands, staging, image, VK_IMAGE_LAYOUT_GENERAL, 1, &copy);
    for (uint32_t level = 1; level < info->mipLevels; level++) shrink_into(gpu, image, info, level);
    transition(gpu, image, info->format, VK_IMAGE_LAYOUT_GENERAL,
               VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

static bool upload(wb_gpu *gpu, const wb_texture *texture, wb_vk_image *image, wb_error *error) {
    static const VkImageViewType views[] = {[WB_TEXTURE_2D] = VK_IMAGE_VIEW_TYPE_2D,
                                            [WB_TEXTURE_1D] = VK_IMAGE_VIEW_TYPE_1D,
                                            [WB_TEXTURE_ARRAY] = VK_IMAGE_VIEW_TYPE_2D_ARRAY,
                                            [WB_TEXTURE_3D] = VK_IMAGE_VIEW_TYPE_3D,
                                            [WB_TEXTURE_CUBE] = VK_IMAGE_VIEW_TYPE_CUBE,
                                            [WB_TEXTURE_CUBE_ARRAY] =
                                                VK_IMAGE_VIEW_TYPE_CUBE_ARRAY};
    VkImageCreateInfo info = describe(texture);
    wb_vk_buffer staging = {0};
    bool done = wb_vk_image_create(gpu, &info, views[texture->shape], image, error) &&
                wb_vk_buffer_create(gpu, texture->texels.size, VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                                    &staging, error) &&
                wb_vk_begin(gpu, error);
    if (done) {
        memcpy(staging.mapped, texture->texels.data, texture->texels.size);
        record_upload(gpu, &info, staging.handle, image->handle);
        done = wb_vk_submit(gpu, error);
    }
    wb_vk_buffer_destroy(gpu, &staging);
    return done;
}

bool wb_vk_texture_create(wb_gpu *gpu, const wb_texture *texture, wb_vk_texture *result,
                          wb_error *error) {
    bool nearest = texture->nearest || texture->texel >= WB_TEXEL_INT;
    VkFilter filter = nearest ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
    VkSamplerAddressMode edge =
        texture->clamp ? VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE : VK_SAMPLER_ADDRESS_MODE_REPEAT;
    VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .magFilter = filter,
                                   .minFilter = filter,
                                   .mipmapMode = nearest ? VK_SAMPLER_MIPMAP_MODE_NEAREST
                                                         : VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                   .addressModeU = edge,
                                   .addressModeV = edge,
                                   .addressModeW = edge,
                                   .compareEnable = texture->texel == WB_TEXEL_DEPTH,
                                   .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
                                   .maxLod = nearest ? 0 : VK_LOD_CLAMP_NONE};
    *result = (wb_vk_texture){0};
    return wb_vk(vkCreateSampler(gpu->device, &sampler, NULL, &result->sampler),
                 "creating a sampler", error) &&
           (!texture->texels.size || upload(gpu, texture, &result->image, error));
}

void wb_vk_texture_destroy(wb_gpu *gpu, wb_vk_texture *texture) {
    vkDestroySampler(gpu->device, texture->sampler, NULL);
    wb_vk_image_destroy(gpu, &texture->image);
}
