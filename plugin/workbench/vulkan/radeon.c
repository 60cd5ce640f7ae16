#include "vulkan/radeon.h"

#include "support/cache.h"
#include "vulkan/pipeline.h"

#include <string.h>

enum { MOST_EXECUTABLES = 8, MOST_STATISTICS = 64 };

#define DEVICE_FUNCTION(gpu, name) ((PFN_##name)vkGetDeviceProcAddr((gpu)->device, #name))

static uint32_t fragment_executable(wb_gpu *gpu, VkPipeline pipeline) {
    VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, pipeline};
    VkPipelineExecutablePropertiesKHR executables[MOST_EXECUTABLES] = {0};
    uint32_t count = MOST_EXECUTABLES;
    for (uint32_t i = 0; i < count; i++)
        executables[i].sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR;
    DEVICE_FUNCTION(gpu, vkGetPipelineExecutablePropertiesKHR)
    (gpu->device, &info, &count, executables);
    for (uint32_t i = 0; i < count; i++)
        if (executables[i].stages & VK_SHADER_STAGE_FRAGMENT_BIT) return i;
    return 0;
}

static wb_radeon_cost read_statistics(wb_gpu *gpu, VkPipeline pipeline) {
    VkPipelineExecutableInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, NULL,
                                        pipeline, fragment_executable(gpu, pipeline)};
    VkPipelineExecutableStatisticKHR statistics[MOST_STATISTICS] = {0};
    uint32_t count = MOST_STATISTICS;
    for (uint32_t i = 0; i < count; i++)
        statistics[i].sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR;
    DEVICE_FUNCTION(gpu, vkGetPipelineExecutableStatisticsKHR)
    (gpu->device, &info, &count, statistics);
    wb_radeon_cost cost = {0};
    for (uint32_t i = 0; i < count; i++) {
        unsigned value = (unsigned)statistics[i].value.u64;
        if (strcmp(statistics[i].name, "Inverse Throughput") == 0) cost.cycles = value;
        if (strcmp(statistics[i].name, "VGPRs") == 0) cost.registers = value;
        if (wb_after(statistics[i].name, "Spilled")) cost.spills += value;
    }
    return cost;
}

static bool compile_and_read(wb_gpu *gpu, const wb_setup *setup, const wb_bytes *fragment,
                             wb_radeon_cost *cost, wb_error *error) {
    wb_layout layout;
    VkPipeline pipeline = VK_NULL_HANDLE;
    bool compiled =
        wb_layout_create(gpu, setup, &layout, error) &&
        wb_pipeline_create(gpu, setup, &layout, fragment, WB_PASS_BYTES, &pipeline, error);
    if (compiled) *cost = read_statistics(gpu, pipeline);
    vkDestroyPipeline(gpu->device, pipeline, NULL);
    wb_layout_destroy(gpu, &layout);
    return compiled;
}

/* Asking for statistics bypasses the driver's own cache. */
bool wb_measure_radeon(wb_gpu *radeon, const wb_setup *setup, const wb_bytes *fragment,
                       wb_radeon_cost *cost, wb_error *error) {
    wb_key key = {0};
    wb_key_add_text(&key, "radeon 1");
    wb_key_add_text(&key, wb_gpu_driver(radeon));
    wb_key_add(&key, setup->vertex.data, setup->vertex.size);
    wb_key_add(&key, fragment->data, fragment->size);
    if (wb_cache_load_exactly(key, cost, sizeof *cost)) return true;
    if (!compile_and_read(radeon, setup, fragment, cost, error)) return false;
    wb_cache_store(key, cost, sizeof *cost);
    return true;
}
