#include "vulkan/pipeline.h"

/* Everything that a pipeline's description points to. */
typedef struct fixed_state {
    VkVertexInputBindingDescription vertices;
    VkVertexInputAttributeDescription *attributes;
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendAttachmentState colour;
    VkPipelineColorBlendStateCreateInfo blend;
} fixed_state;

static void describe_vertices(const wb_setup *setup, fixed_state *state) {
    static const VkFormat formats[] = {
        [2] = VK_FORMAT_R32G32_SFLOAT, VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT};
    state->vertices =
        (VkVertexInputBindingDescription){0, sizeof(wb_vertex), VK_VERTEX_INPUT_RATE_VERTEX};
    state->attributes = wb_alloc(setup->attribute_count, sizeof *state->attributes);
    for (size_t i = 0; i < setup->attribute_count; i++) {
        wb_attribute a = setup->attributes[i];
        state->attributes[i] =
            (VkVertexInputAttributeDescription){a.location, 0, formats[a.floats], a.offset};
    }
    state->input = (VkPipelineVertexInputStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = setup->attribute_count > 0,
        .pVertexBindingDescriptions = &state->vertices,
        .vertexAttributeDescriptionCount = (uint32_t)setup->attribute_count,
        .pVertexAttributeDescriptions = state->attributes};
}

static void describe_pixels(const wb_setup *setup, wb_pass pass, fixed_state *state) {
    static const VkCullModeFlags culled[] = {VK_CULL_MODE_BACK_BIT, VK_CULL_MODE_FRONT_BIT,
                                             VK_CULL_MODE_NONE};
    state->raster = (VkPipelineRasterizationStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = culled[setup->cull],
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .lineWidth = 1};
    state->depth = (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = setup->depth_test,
        .depthWriteEnable = pass != WB_PASS_ADD,
        .depthCompareOp = VK_COMPARE_OP_LESS_OR_EQUAL};
    const VkBlendFactor one = VK_BLEND_FACTOR_ONE;
    state->colour = (VkPipelineColorBlendAttachmentState){pass == WB_PASS_ADD,
                                                          one,
                                                          one,
                                                          VK_BLEND_OP_ADD,
                                                          one,
                                                          one,
                                                          VK_BLEND_OP_ADD,
                                                          pass == WB_PASS_DEPTH ? 0 : 0xf};
    if (pass == WB_PASS_DRAFT_BYTES || pass == WB_PASS_DRAFT_FLOATS)
        state->colour.colorWriteMask ^= VK_COLOR_COMPONENT_A_BIT;
    state->blend = (VkPipelineColorBlendStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &state->colour};
}

static bool link_stages(wb_gpu *gpu, const wb_layout *layout,
                        const VkPipelineShaderStageCreateInfo *stages, const fixed_state *state,
                        wb_pass pass, VkPipeline *pipeline, wb_error *error) {
    static const VkPipelineInputAssemblyStateCreateInfo triangles = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    static const VkPipelineViewportStateCreateInfo one_viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    static const VkPipelineMultisampleStateCreateInfo one_sample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    static const VkDynamicState per_draw[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    static const VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, WB_COUNT(per_draw),
        per_draw};
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .flags = gpu->purpose == WB_GPU_RADEON ? VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR : 0,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState = &state->input,
        .pInputAssemblyState = &triangles,
        .pViewportState = &one_viewport,
        .pRasterizationState = &state->raster,
        .pMultisampleState = &one_sample,
        .pDepthStencilState = &state->depth,
        .pColorBlendState = &state->blend,
        .pDynamicState = &dynamic,
        .layout = layout->handle,
        .renderPass = layout->render_passes[pass]};
    return wb_vk(vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, pipeline),
                 "compiling the shader for the device", error);
}

static bool load_stage(wb_gpu *gpu, const wb_setup *setup, wb_stage which, const wb_bytes *spirv,
                       VkPipelineShaderStageCreateInfo *stage, wb_error *error) {
    *stage = (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = which == WB_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
        .pName = setup->stages[which].entry_point};
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                     spirv->size, spirv->data};
    return wb_vk(vkCreateShaderModule(gpu->device, &info, NULL, &stage->module),
                 "loading the shader", error);
}

bool wb_pipeline_create(wb_gpu *gpu, const wb_setup *setup, const wb_layout *layout,
                        const wb_bytes *fragment, wb_pass pass, VkPipeline *pipeline,
                        wb_error *error) {
    fixed_state state;
    describe_vertices(setup, &state);
    describe_pixels(setup, pass, &state);
    VkPipelineShaderStageCreateInfo stages[2] = {0};
    bool created = load_stage(gpu, setup, WB_VERTEX, &setup->vertex, &stages[0], error) &&
                   load_stage(gpu, setup, WB_FRAGMENT, fragment, &stages[1], error) &&
                   link_stages(gpu, layout, stages, &state, pass, pipeline, error);
    vkDestroyShaderModule(gpu->device, stages[0].module, NULL);
    vkDestroyShaderModule(gpu->device, stages[1].module, NULL);
    free(state.attributes);
    return created;
}
