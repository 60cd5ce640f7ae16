/* What the files of this folder share: the device, its one command buffer, and memory. */
#ifndef WB_VULKAN_DEVICE_H
#define WB_VULKAN_DEVICE_H

#include "vulkan/gpu.h"

#include <vulkan/vulkan.h>

struct wb_gpu {
    wb_gpu_purpose purpose;
    VkInstance instance;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceDriverProperties driver;
    VkDevice device;
    uint32_t family, timestamp_bits;
    VkQueue queue;
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkQueryPool timestamps; /* two; null where frames are timed on the host */
};

/* Turns a result into an error that names what was being done. */
bool wb_vk(VkResult result, const char *doing, wb_error *error);

/* Record into gpu->commands between these two. The second waits until the work is done. */
bool wb_vk_begin(wb_gpu *gpu, wb_error *error);
bool wb_vk_submit(wb_gpu *gpu, wb_error *error);

/* Visible to the host, at `mapped`. */
typedef struct wb_vk_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *mapped;
} wb_vk_buffer;

typedef struct wb_vk_image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
} wb_vk_image;

static inline VkImageAspectFlags wb_vk_aspect(VkFormat format) {
    return format == VK_FORMAT_D32_SFLOAT ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

/* These start from zeroed structs, and the destroy functions accept whatever a failure left. */
bool wb_vk_buffer_create(wb_gpu *gpu, size_t size, VkBufferUsageFlags usage, wb_vk_buffer *buffer,
                         wb_error *error);
void wb_vk_buffer_destroy(wb_gpu *gpu, wb_vk_buffer *buffer);
bool wb_vk_image_create(wb_gpu *gpu, const VkImageCreateInfo *info, VkImageViewType view,
                        wb_vk_image *image, wb_error *error);
void wb_vk_image_destroy(wb_gpu *gpu, wb_vk_image *image);

#endif
