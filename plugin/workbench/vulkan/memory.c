/* Buffers and images. There are few enough for each to have an allocation of its own. */
#include "vulkan/device.h"

/* Takes the first type with the `wanted` properties too, or else the first with those `needed`. */
static bool allocate(wb_gpu *gpu, VkMemoryRequirements requirements, VkMemoryPropertyFlags needed,
                     VkMemoryPropertyFlags wanted, VkDeviceMemory *memory, wb_error *error) {
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(gpu->physical, &properties);
    const VkMemoryPropertyFlags choices[] = {needed | wanted, needed};
    for (size_t choice = 0; choice < 2; choice++)
        for (uint32_t type = 0; type < properties.memoryTypeCount; type++) {
            VkMemoryPropertyFlags flags = properties.memoryTypes[type].propertyFlags;
            if (!(requirements.memoryTypeBits >> type & 1) || (choices[choice] & ~flags)) continue;
            VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL,
                                         requirements.size, type};
            return wb_vk(vkAllocateMemory(gpu->device, &info, NULL, memory), "allocating", error);
        }
    return wb_fail(error, "the device has no suitable memory");
}

bool wb_vk_buffer_create(wb_gpu *gpu, size_t size, VkBufferUsageFlags usage, wb_vk_buffer *buffer,
                         wb_error *error) {
    const char *doing = "creating a buffer";
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    if (!wb_vk(vkCreateBuffer(gpu->device, &info, NULL, &buffer->handle), doing, error))
        return false;
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gpu->device, buffer->handle, &requirements);
    VkMemoryPropertyFlags visible =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkMemoryPropertyFlags readable =
        usage & VK_BUFFER_USAGE_TRANSFER_DST_BIT ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT : 0;
    return allocate(gpu, requirements, visible, readable, &buffer->memory, error) &&
           wb_vk(vkBindBufferMemory(gpu->device, buffer->handle, buffer->memory, 0), doing,
                 error) &&
           wb_vk(vkMapMemory(gpu->device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->mapped),
                 doing, error);
}

void wb_vk_buffer_destroy(wb_gpu *gpu, wb_vk_buffer *buffer) {
    vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    vkFreeMemory(gpu->device, buffer->memory, NULL);
    *buffer = (wb_vk_buffer){0};
}

static bool check_limits(wb_gpu *gpu, const VkImageCreateInfo *info, wb_error *error) {
    VkImageFormatProperties most;
    if (vkGetPhysicalDeviceImageFormatProperties(gpu->physical, info->format, info->imageType,
                                                 info->tiling, info->usage, info->flags, &most))
        return wb_fail(error, "'%s' does not support the image format %d", wb_gpu_name(gpu),
                       (int)info->format);
    VkExtent3D size = info->extent;
    if (size.width <= most.maxExtent.width && size.height <= most.maxExtent.height &&
        size.depth <= most.maxExtent.depth && info->arrayLayers <= most.maxArrayLayers)
        return true;
    return wb_fail(error, "an image of %ux%ux%u is too large for '%s'", size.width, size.height,
                   size.depth * info->arrayLayers, wb_gpu_name(gpu));
}

bool wb_vk_image_create(wb_gpu *gpu, const VkImageCreateInfo *info, VkImageViewType view,
                        wb_vk_image *image, wb_error *error) {
    const char *doing = "creating an image";
    if (!check_limits(gpu, info, error) ||
        !wb_vk(vkCreateImage(gpu->device, info, NULL, &image->handle), doing, error))
        return false;
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu->device, image->handle, &requirements);
    VkImageViewCreateInfo whole = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image->handle,
        .viewType = view,
        .format = info->format,
        .subresourceRange = {wb_vk_aspect(info->format), 0, info->mipLevels, 0, info->arrayLayers}};
    return allocate(gpu, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, &image->memory,
                    error) &&
           wb_vk(vkBindImageMemory(gpu->device, image->handle, image->memory, 0), doing, error) &&
           wb_vk(vkCreateImageView(gpu->device, &whole, NULL, &image->view), doing, error);
}

void wb_vk_image_destroy(wb_gpu *gpu, wb_vk_image *image) {
    vkDestroyImageView(gpu->device, image->view, NULL);
    vkDestroyImage(gpu->device, image->handle, NULL);
    vkFreeMemory(gpu->device, image->memory, NULL);
    *image = (wb_vk_image){0};
}
