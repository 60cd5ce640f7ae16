#include "vulkan/pipeline.h"

wb_pipeline_state wb_plain_pipeline_state(void) {
    return (wb_pipeline_state){
        .input.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .raster = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
                   .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
                   .lineWidth = 1},
        .samples = {.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
        .depth = {.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
                  .depthCompareOp = VK_COMPARE_OP_LESS_OR_EQUAL},
        .blend.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO};
}

static bool load_stage(wb_gpu *gpu, const wb_pipeline_state *state, wb_stage which,
                       VkPipelineShaderStageCreateInfo *stage, wb_error *error) {
    *stage = (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = which == WB_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
        .pName = state->entry_points[which]};
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                     state->code[which]->size, state->code[which]->data};
    return wb_vk(vkCreateShaderModule(gpu->device, &info, NULL, &stage->module),
                 "loading the shader", error);
}

bool wb_pipeline_link(wb_gpu *gpu, const wb_pipeline_state *state, VkPipeline *pipeline,
                      wb_error *error) {
    static const VkPipelineInputAssemblyStateCreateInfo triangles = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    static const VkPipelineViewportStateCreateInfo one_viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    static const VkDynamicState per_draw[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    static const VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, WB_COUNT(per_draw),
        per_draw};
    VkPipelineShaderStageCreateInfo stages[2] = {0};
    VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                         .pNext = state->targets,
                                         .flags = state->flags,
                                         .stageCount = 2,
                                         .pStages = stages,
                                         .pVertexInputState = &state->input,
                                         .pInputAssemblyState = &triangles,
                                         .pViewportState = &one_viewport,
                                         .pRasterizationState = &state->raster,
                                         .pMultisampleState = &state->samples,
                                         .pDepthStencilState = &state->depth,
                                         .pColorBlendState = &state->blend,
                                         .pDynamicState = &dynamic,
                                         .layout = state->layout,
                                         .renderPass = state->render_pass};
    bool linked =
        load_stage(gpu, state, WB_VERTEX, &stages[0], error) &&
        load_stage(gpu, state, WB_FRAGMENT, &stages[1], error) &&
        wb_vk(vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, pipeline),
              "compiling the shader for the device", error);
    vkDestroyShaderModule(gpu->device, stages[0].module, NULL);
    vkDestroyShaderModule(gpu->device, stages[1].module, NULL);
    return linked;
}

/* Allocates. */
static VkVertexInputAttributeDescription *describe_attributes(const wb_setup *setup) {
    static const VkFormat formats[] = {
        [2] = VK_FORMAT_R32G32_SFLOAT, VK_FORMAT_R32G32B32_SFLOAT, VK_FORMAT_R32G32B32A32_SFLOAT};
    VkVertexInputAttributeDescription *attributes =
        wb_alloc(setup->attribute_count, sizeof *attributes);
    for (size_t i = 0; i < setup->attribute_count; i++) {
        wb_attribute a = setup->attributes[i];
        attributes[i] =
            (VkVertexInputAttributeDescription){a.location, 0, formats[a.floats], a.offset};
    }
    return attributes;
}

static VkPipelineColorBlendAttachmentState describe_colour(wb_pass pass, wb_blend blend) {
    const VkBlendFactor one = VK_BLEND_FACTOR_ONE;
    VkPipelineColorBlendAttachmentState colour = {.blendEnable = pass == WB_PASS_ADD,
                                                  .srcColorBlendFactor = one,
                                                  .dstColorBlendFactor = one,
                                                  .srcAlphaBlendFactor = one,
                                                  .dstAlphaBlendFactor = one,
                                                  .colorWriteMask =
                                                      pass == WB_PASS_DEPTH ? 0 : 0xf};
    if (pass < WB_PASS_COVERAGE && blend != WB_BLEND_OPAQUE) {
        colour.blendEnable = VK_TRUE;
        colour.dstColorBlendFactor = colour.dstAlphaBlendFactor =
            VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA;
        if (blend != WB_BLEND_PREMULTIPLIED) colour.srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA;
    }
    if (pass == WB_PASS_RAW || pass == WB_PASS_DRAFT_BYTES || pass == WB_PASS_DRAFT_FLOATS)
        colour.colorWriteMask ^= VK_COLOR_COMPONENT_A_BIT;
    return colour;
}

bool wb_pipeline_create(wb_gpu *gpu, const wb_setup *setup, const wb_layout *layout,
                        const wb_bytes *fragment, wb_pass pass, VkPipeline *pipeline,
                        wb_error *error) {
    static const VkCullModeFlags culled[] = {VK_CULL_MODE_BACK_BIT, VK_CULL_MODE_FRONT_BIT,
                                             VK_CULL_MODE_NONE};
    static const VkVertexInputBindingDescription vertices = {0, sizeof(wb_vertex),
                                                             VK_VERTEX_INPUT_RATE_VERTEX};
    VkVertexInputAttributeDescription *attributes = describe_attributes(setup);
    VkPipelineColorBlendAttachmentState colour = describe_colour(pass, setup->scene.blend);
    wb_pipeline_state state = wb_plain_pipeline_state();
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++) {
        state.code[stage] = stage == WB_VERTEX ? &setup->vertex : fragment;
        state.entry_points[stage] = setup->stages[stage].entry_point;
    }
    state.layout = layout->handle;
    state.render_pass = layout->render_passes[pass];
    state.input.vertexBindingDescriptionCount = setup->attribute_count > 0;
    state.input.pVertexBindingDescriptions = &vertices;
    state.input.vertexAttributeDescriptionCount = (uint32_t)setup->attribute_count;
    state.input.pVertexAttributeDescriptions = attributes;
    state.raster.cullMode = culled[setup->cull];
    state.samples.alphaToCoverageEnable = pass == WB_PASS_COVERAGE;
    if (pass == WB_PASS_COVERAGE) state.samples.rasterizationSamples = WB_COVERAGE_SAMPLES;
    state.depth.depthTestEnable = setup->depth_test;
    state.depth.depthWriteEnable = pass != WB_PASS_ADD;
    state.blend.attachmentCount = 1;
    state.blend.pAttachments = &colour;
    bool created = wb_pipeline_link(gpu, &state, pipeline, error);
    free(attributes);
    return created;
}
