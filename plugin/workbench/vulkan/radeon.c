/* The shader is compiled in a pipeline made from its own signature, which is never drawn. */
#include "vulkan/radeon.h"

#include "scene/signature.h"
#include "support/cache.h"
#include "vulkan/pipeline.h"

#include <string.h>

enum {
    MOST_EXECUTABLES = 8,
    MOST_STATISTICS = 64,
    MOST_TARGETS = 8,
    MOST_SETS = 32,
    UNSIZED_ARRAY = 1024
};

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
        if (bl_after(statistics[i].name, "Spilled")) cost.spills += value;
    }
    return cost;
}

/* Variables may share a binding, as bindless shaders' do. */
static bool create_set(wb_gpu *gpu, const wb_signature *signature, uint32_t set,
                       VkDescriptorSetLayout *layout, wb_error *error) {
    VkDescriptorSetLayoutBinding *bindings = wb_alloc(signature->binding_count, sizeof *bindings);
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = bindings};
    for (size_t i = 0; i < signature->binding_count; i++) {
        const wb_binding *b = &signature->bindings[i];
        bool is_new = b->set == set;
        for (uint32_t j = 0; j < info.bindingCount; j++)
            is_new &= bindings[j].binding != b->binding;
        if (!is_new) continue;
        bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
            b->binding,
            b->kind == WB_UNIFORM_BUFFER ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
                                         : wb_descriptor_type(b->kind),
            b->count ? b->count : UNSIZED_ARRAY, VK_SHADER_STAGE_FRAGMENT_BIT, NULL};
    }
    VkResult result = vkCreateDescriptorSetLayout(gpu->device, &info, NULL, layout);
    free(bindings);
    return wb_vk(result, "laying out the resources", error);
}

static bool create_layout(wb_gpu *gpu, const wb_signature *signature, VkDescriptorSetLayout *sets,
                          VkPipelineLayout *layout, wb_error *error) {
    VkPushConstantRange push = {VK_SHADER_STAGE_FRAGMENT_BIT, 0,
                                gpu->properties.limits.maxPushConstantsSize};
    VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       .pSetLayouts = sets,
                                       .pushConstantRangeCount = 1,
                                       .pPushConstantRanges = &push};
    for (size_t i = 0; i < signature->binding_count; i++) {
        uint32_t set = signature->bindings[i].set;
        if (set >= MOST_SETS)
            return wb_fail(error, "it uses set %u, and a Radeon has %d sets", set, MOST_SETS);
        for (; info.setLayoutCount <= set; info.setLayoutCount++)
            if (!create_set(gpu, signature, info.setLayoutCount, &sets[info.setLayoutCount], error))
                return false;
    }
    return wb_vk(vkCreatePipelineLayout(gpu->device, &info, NULL, layout),
                 "laying out the resources", error);
}

/* Every output has a target, or the driver would drop the code behind it. */
static bool link_and_read(wb_gpu *gpu, const wb_signature *signature, wb_pipeline_state state,
                          wb_radeon_cost *cost, wb_error *error) {
    static const VkFormat formats[WB_OTHER + 1] = {[WB_FLOAT] = VK_FORMAT_R8G8B8A8_UNORM,
                                                   [WB_INT] = VK_FORMAT_R32G32B32A32_SINT,
                                                   [WB_UINT] = VK_FORMAT_R32G32B32A32_UINT};
    VkFormat colours[MOST_TARGETS];
    VkPipelineColorBlendAttachmentState blends[MOST_TARGETS] = {0};
    for (size_t i = 0; i < MOST_TARGETS; i++) {
        colours[i] = formats[signature->outputs[i]];
        blends[i].colorWriteMask = colours[i] ? 0xf : 0;
    }
    VkPipelineRenderingCreateInfo targets = {.sType =
                                                 VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             .colorAttachmentCount = MOST_TARGETS,
                                             .pColorAttachmentFormats = colours,
                                             .depthAttachmentFormat = WB_DEPTH_FORMAT};
    state.targets = &targets;
    state.flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR;
    state.depth.depthTestEnable = state.depth.depthWriteEnable = VK_TRUE;
    state.blend.attachmentCount = MOST_TARGETS;
    state.blend.pAttachments = blends;
    VkPipeline pipeline;
    if (!wb_pipeline_link(gpu, &state, &pipeline, error)) return false;
    *cost = read_statistics(gpu, pipeline);
    vkDestroyPipeline(gpu->device, pipeline, NULL);
    return true;
}

static bool compile_and_read(wb_gpu *gpu, bl_compiler *compiler, const wb_signature *signature,
                             const wb_bytes *fragment, wb_radeon_cost *cost, wb_error *error) {
    wb_bytes source = wb_feeding_shader(signature), vertex;
    VkDescriptorSetLayout sets[MOST_SETS] = {0};
    wb_pipeline_state state = wb_plain_pipeline_state();
    state.code[WB_VERTEX] = &vertex;
    state.code[WB_FRAGMENT] = fragment;
    state.entry_points[WB_VERTEX] = "main";
    state.entry_points[WB_FRAGMENT] = signature->entry_point;
    const char *const flags[] = {"-fbandlimit=off", NULL};
    bool measured =
        wb_take_code(wb_compile(compiler, "feed.vert", &source, NULL, flags, error), &vertex) &&
        create_layout(gpu, signature, sets, &state.layout, error) &&
        link_and_read(gpu, signature, state, cost, error);
    vkDestroyPipelineLayout(gpu->device, state.layout, NULL);
    for (size_t i = 0; i < MOST_SETS; i++) vkDestroyDescriptorSetLayout(gpu->device, sets[i], NULL);
    wb_bytes_free(&vertex);
    wb_bytes_free(&source);
    return measured;
}

/* Asking for statistics bypasses the driver's own cache. */
bool wb_measure_radeon(wb_gpu *radeon, bl_compiler *compiler, const wb_bytes *fragment,
                       wb_radeon_cost *cost, wb_error *error) {
    wb_key key = {0};
    wb_key_add_text(&key, "radeon 2");
    wb_key_add_text(&key, wb_gpu_driver(radeon));
    wb_key_add(&key, fragment->data, fragment->size);
    if (wb_cache_load_exactly(key, cost, sizeof *cost)) return true;
    wb_signature signature;
    bool measured = wb_reflect_signature(fragment, &signature, error) &&
                    compile_and_read(radeon, compiler, &signature, fragment, cost, error);
    if (measured) wb_cache_store(key, cost, sizeof *cost);
    wb_signature_free(&signature);
    return measured;
}
