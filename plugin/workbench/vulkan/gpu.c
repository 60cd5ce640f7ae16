#include "vulkan/device.h"

#include "platform/process.h"
#include "support/memory.h"

#include <string.h>

enum { MOST_DEVICES = 16, MOST_FAMILIES = 16 };

bool wb_vk(VkResult result, const char *doing, wb_error *error) {
    switch (result) {
    case VK_SUCCESS:
    case VK_INCOMPLETE: return true;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY: return wb_fail(error, "out of memory while %s", doing);
    case VK_ERROR_DEVICE_LOST: return wb_fail(error, "the device was lost while %s", doing);
    default: return wb_fail(error, "Vulkan error %d while %s", (int)result, doing);
    }
}

static int preference(const VkPhysicalDeviceProperties *device, const char *wanted) {
    if (device->apiVersion < VK_API_VERSION_1_1) return 0;
    if (wanted && !strstr(device->deviceName, wanted)) return 0;
    switch (device->deviceType) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 1;
    default: return 2;
    }
}

static bool choose_device(wb_gpu *gpu, const char *wanted, wb_error *error) {
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                     .pApplicationName = "bandlimit",
                                     .apiVersion = VK_API_VERSION_1_3};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application};
    VkPhysicalDevice devices[MOST_DEVICES];
    uint32_t count = MOST_DEVICES;
    if (vkCreateInstance(&info, NULL, &gpu->instance) != VK_SUCCESS) gpu->instance = NULL;
    if (!gpu->instance || vkEnumeratePhysicalDevices(gpu->instance, &count, devices) < 0) count = 0;
    int best = 0;
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        if (preference(&properties, wanted) <= best) continue;
        best = preference(&properties, wanted);
        gpu->physical = devices[i];
        gpu->properties = properties;
    }
    if (gpu->physical) return true;
    if (count && wanted)
        return wb_fail(error, "no Vulkan device has '%s' (BANDLIMIT_DEVICE) in its name", wanted);
    return wb_fail(error, "no Vulkan 1.1 device was found. With no GPU, install Mesa's software "
                          "driver, lavapipe (the package mesa-vulkan-drivers)");
}

/* Drivers read these variables while the instance finds its devices. A NULL value removes one. */
static bool choose_device_with(wb_gpu *gpu, const char *wanted, const char *const (*variables)[2],
                               size_t count, wb_error *error) {
    char **before = wb_alloc(count, sizeof *before);
    for (size_t i = 0; i < count; i++) {
        before[i] = bl_environment_variable(variables[i][0]);
        bl_set_environment_variable(variables[i][0], variables[i][1]);
    }
    bool chosen = choose_device(gpu, wanted, error);
    for (size_t i = 0; i < count; i++) {
        bl_set_environment_variable(variables[i][0], before[i]);
        free(before[i]);
    }
    free(before);
    return chosen;
}

static bool choose_for_purpose(wb_gpu *gpu, wb_error *error) {
    static const char *const one_thread[][2] = {{"LP_NUM_THREADS", "1"}};
    static const char *const absent_radeon[][2] = {
        {"VK_ICD_FILENAMES", NULL}, {"VK_DRIVER_FILES", NULL}, {"RADV_FORCE_FAMILY", "navi21"}};
    if (gpu->purpose == WB_GPU_RADEON)
        return choose_device_with(gpu, "RADV", absent_radeon, WB_COUNT(absent_radeon), error) ||
               wb_fail(error, "Radeon figures need Mesa's AMD driver, RADV");
    char *wanted = bl_environment_variable("BANDLIMIT_DEVICE");
    bool chosen = choose_device_with(gpu, wanted, one_thread, gpu->purpose == WB_GPU_TIMING, error);
    free(wanted);
    return chosen;
}

static bool choose_queue(wb_gpu *gpu, wb_error *error) {
    VkQueueFamilyProperties families[MOST_FAMILIES];
    uint32_t count = MOST_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu->physical, &count, families);
    for (gpu->family = 0; gpu->family < count; gpu->family++) {
        gpu->timestamp_bits = families[gpu->family].timestampValidBits;
        if (families[gpu->family].queueFlags & VK_QUEUE_GRAPHICS_BIT) return true;
    }
    return wb_fail(error, "the device '%s' cannot draw", gpu->properties.deviceName);
}

/* Shaders may use whatever the device offers. Only bounds checks are left off, as they cost time.
 */
static bool create_device(wb_gpu *gpu, wb_error *error) {
    VkPhysicalDeviceVulkan13Features v13 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES};
    VkPhysicalDeviceVulkan12Features v12 = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    if (gpu->properties.apiVersion >= VK_API_VERSION_1_2) features.pNext = &v12;
    if (gpu->properties.apiVersion >= VK_API_VERSION_1_3) v12.pNext = &v13;
    vkGetPhysicalDeviceFeatures2(gpu->physical, &features);
    features.features.robustBufferAccess = v13.robustImageAccess = VK_FALSE;

    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR, &features,
        VK_TRUE};
    const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
    bool radeon = gpu->purpose == WB_GPU_RADEON;
    const float priority = 1;
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = gpu->family,
                                     .queueCount = 1,
                                     .pQueuePriorities = &priority};
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .pNext = radeon ? (void *)&statistics : &features,
                               .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue,
                               .enabledExtensionCount = radeon,
                               .ppEnabledExtensionNames = &extension};
    return wb_vk(vkCreateDevice(gpu->physical, &info, NULL, &gpu->device), "opening the device",
                 error);
}

static bool create_commands(wb_gpu *gpu, wb_error *error) {
    const char *doing = "preparing the device";
    vkGetDeviceQueue(gpu->device, gpu->family, 0, &gpu->queue);
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                    .queueFamilyIndex = gpu->family};
    if (!wb_vk(vkCreateCommandPool(gpu->device, &pool, NULL, &gpu->pool), doing, error))
        return false;
    VkCommandBufferAllocateInfo buffer = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                          .commandPool = gpu->pool,
                                          .commandBufferCount = 1};
    if (!wb_vk(vkAllocateCommandBuffers(gpu->device, &buffer, &gpu->commands), doing, error))
        return false;
    if (wb_gpu_is_software(gpu) || !gpu->timestamp_bits) return true;
    VkQueryPoolCreateInfo queries = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                     .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                     .queryCount = 2};
    return wb_vk(vkCreateQueryPool(gpu->device, &queries, NULL, &gpu->timestamps), doing, error);
}

static void describe_driver(wb_gpu *gpu) {
    gpu->driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES;
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &gpu->driver};
    if (gpu->properties.apiVersion >= VK_API_VERSION_1_2)
        vkGetPhysicalDeviceProperties2(gpu->physical, &properties);
}

wb_gpu *wb_gpu_open(wb_gpu_purpose purpose, wb_error *error) {
    wb_gpu *gpu = wb_alloc(1, sizeof *gpu);
    gpu->purpose = purpose;
    if (choose_for_purpose(gpu, error) && choose_queue(gpu, error) && create_device(gpu, error) &&
        (purpose == WB_GPU_RADEON || create_commands(gpu, error))) {
        describe_driver(gpu);
        return gpu;
    }
    wb_gpu_close(gpu);
    return NULL;
}

void wb_gpu_close(wb_gpu *gpu) {
    if (!gpu) return;
    if (gpu->device) {
        vkDestroyQueryPool(gpu->device, gpu->timestamps, NULL);
        vkDestroyCommandPool(gpu->device, gpu->pool, NULL);
        vkDestroyDevice(gpu->device, NULL);
    }
    if (gpu->instance) vkDestroyInstance(gpu->instance, NULL);
    free(gpu);
}

wb_gpu_purpose wb_gpu_purpose_of(const wb_gpu *gpu) {
    return gpu->purpose;
}

const char *wb_gpu_name(const wb_gpu *gpu) {
    return gpu->properties.deviceName;
}

const char *wb_gpu_driver(const wb_gpu *gpu) {
    return gpu->driver.driverInfo;
}

bool wb_gpu_is_software(const wb_gpu *gpu) {
    return gpu->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
}

bool wb_vk_begin(wb_gpu *gpu, wb_error *error) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    return wb_vk(vkBeginCommandBuffer(gpu->commands, &info), "recording commands", error);
}

bool wb_vk_submit(wb_gpu *gpu, wb_error *error) {
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                         .commandBufferCount = 1,
                         .pCommandBuffers = &gpu->commands};
    return wb_vk(vkEndCommandBuffer(gpu->commands), "recording commands", error) &&
           wb_vk(vkQueueSubmit(gpu->queue, 1, &info, VK_NULL_HANDLE), "drawing", error) &&
           wb_vk(vkQueueWaitIdle(gpu->queue), "drawing", error);
}
