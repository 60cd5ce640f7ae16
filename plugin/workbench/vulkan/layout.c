/* Every uniform block is a dynamic buffer, so that one submission can draw many shifted frames. */
#include "vulkan/pipeline.h"

VkDescriptorType wb_descriptor_type(wb_resource_kind kind) {
    static const VkDescriptorType types[] = {
        [WB_UNIFORM_BUFFER] = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC,
        [WB_STORAGE_BUFFER] = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
        [WB_COMBINED] = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        [WB_IMAGE_ONLY] = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
        [WB_SAMPLER_ONLY] = VK_DESCRIPTOR_TYPE_SAMPLER,
        [WB_STORAGE_IMAGE] = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE,
        [WB_SUBPASS_INPUT] = VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT,
        [WB_ACCELERATION_STRUCTURE] = VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR,
        [WB_TEXEL_BUFFER] = VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
        [WB_STORAGE_TEXEL_BUFFER] = VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER};
    return types[kind];
}

static void add_descriptor(wb_layout *layout, wb_descriptor descriptor) {
    descriptor.type =
        wb_descriptor_type(descriptor.sampler ? descriptor.sampler->kind
                           : descriptor.block && descriptor.block->is_storage ? WB_STORAGE_BUFFER
                                                                              : WB_UNIFORM_BUFFER);
    *WB_APPEND(layout->descriptors, layout->descriptor_count) = descriptor;
}

static void list_stage(wb_layout *layout, const wb_interface *io, wb_stage stage) {
    for (const wb_block *b = io->blocks; b && b < io->blocks + io->block_count; b++) {
        if (!b->push_constant)
            add_descriptor(layout, (wb_descriptor){b->set.value, b->binding.value, .stage = stage,
                                                   .block = b});
        else if (b->size > layout->push_size)
            layout->push_size = b->size;
    }
    for (const wb_sampler *s = io->samplers; s && s < io->samplers + io->sampler_count; s++)
        add_descriptor(layout, (wb_descriptor){s->set.value, s->binding.value, s->element,
                                               .stage = stage, .sampler = s});
}

static int by_place(const void *left, const void *right) {
    const wb_descriptor *a = left, *b = right;
    if (a->set != b->set) return a->set < b->set ? -1 : 1;
    if (a->binding != b->binding) return a->binding < b->binding ? -1 : 1;
    return (a->element > b->element) - (a->element < b->element);
}

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static bool check_limits(const wb_gpu *gpu, const wb_layout *layout, wb_error *error) {
    const VkPhysicalDeviceLimits *limits = &gpu->properties.limits;
    uint32_t buffers = 0, textures = 0, stores = 0,
             most_sets = least(limits->maxBoundDescriptorSets, WB_MOST_SETS);
    uint32_t most_buffers = least(least(limits->maxDescriptorSetUniformBuffersDynamic,
                                        limits->maxPerStageDescriptorUniformBuffers),
                                  WB_MOST_BLOCKS);
    for (size_t i = 0; i < layout->descriptor_count; i++) {
        const wb_descriptor *d = &layout->descriptors[i];
        buffers += d->type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
        stores += d->type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
        textures += d->sampler != NULL;
        if (i > 0 && by_place(d - 1, d) == 0)
            return wb_fail(error, "two resources share set %u, binding %u", d->set, d->binding);
        if (d->set >= most_sets)
            return wb_fail(error, "it uses set %u, and the device has %u sets", d->set, most_sets);
    }
    if (buffers > most_buffers || stores > limits->maxPerStageDescriptorStorageBuffers)
        return wb_fail(error, "it has too many blocks for the device");
    if (textures > limits->maxPerStageDescriptorSamplers)
        return wb_fail(error, "it has too many textures for the device");
    return layout->push_size <= least(limits->maxPushConstantsSize, WB_MOST_PUSH_BYTES) ||
           wb_fail(error, "its %u bytes of push constants are too many for the device",
                   layout->push_size);
}

static bool create_set_layout(wb_gpu *gpu, wb_layout *layout, uint32_t set, wb_error *error) {
    VkDescriptorSetLayoutBinding *bindings = wb_alloc(layout->descriptor_count, sizeof *bindings);
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = bindings};
    for (size_t i = 0; i < layout->descriptor_count; i++) {
        const wb_descriptor *d = &layout->descriptors[i];
        if (d->set != set || d->element > 0) continue;
        bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
            d->binding, d->type, d->sampler ? d->sampler->element_count : 1,
            d->stage == WB_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT : VK_SHADER_STAGE_FRAGMENT_BIT,
            NULL};
    }
    VkResult result = vkCreateDescriptorSetLayout(gpu->device, &info, NULL, &layout->sets[set]);
    free(bindings);
    return wb_vk(result, "laying out the resources", error);
}

VkFormat wb_pass_format(wb_pass pass) {
    return wb_draws_bytes(pass) ? VK_FORMAT_R8G8B8A8_UNORM : VK_FORMAT_R32G32B32A32_SFLOAT;
}

/* Between passes the colour target is always ready to be copied out. The attachments are the
 * colour, any depth, and any target to resolve into. */
static bool create_render_pass(wb_gpu *gpu, wb_pass pass, bool depth, VkRenderPass *handle,
                               wb_error *error) {
    bool keeps = pass >= WB_PASS_DEPTH;
    VkAttachmentReference colour_use = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference depth_use = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkAttachmentDescription attachments[3] = {
        {.format = wb_pass_format(pass),
         .samples = VK_SAMPLE_COUNT_1_BIT,
         .loadOp = keeps ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_CLEAR,
         .initialLayout = keeps ? VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL : VK_IMAGE_LAYOUT_UNDEFINED,
         .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL},
        {.format = WB_DEPTH_FORMAT,
         .samples = VK_SAMPLE_COUNT_1_BIT,
         .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
         .storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
         .finalLayout = depth_use.layout}};
    VkAttachmentReference resolve_use = {depth ? 2 : 1, colour_use.layout};
    bool resolves = pass == WB_PASS_COVERAGE;
    if (resolves) {
        attachments[resolve_use.attachment] = attachments[0];
        for (uint32_t i = 0; i < resolve_use.attachment; i++)
            attachments[i].samples = WB_COVERAGE_SAMPLES;
    }
    VkSubpassDescription subpass = {.pResolveAttachments = resolves ? &resolve_use : NULL,
                                    .colorAttachmentCount = 1,
                                    .pColorAttachments = &colour_use,
                                    .pDepthStencilAttachment = depth ? &depth_use : NULL};
    const VkPipelineStageFlags drawing = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                               any = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkAccessFlags write = VK_ACCESS_MEMORY_WRITE_BIT,
                        both = VK_ACCESS_MEMORY_READ_BIT | write;
    VkSubpassDependency order[] = {{VK_SUBPASS_EXTERNAL, 0, any, drawing, write, both, 0},
                                   {0, VK_SUBPASS_EXTERNAL, drawing, any, write, both, 0}};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                   NULL,
                                   0,
                                   resolve_use.attachment + resolves,
                                   attachments,
                                   1,
                                   &subpass,
                                   2,
                                   order};
    return wb_vk(vkCreateRenderPass(gpu->device, &info, NULL, handle), "creating a pass", error);
}

bool wb_layout_create(wb_gpu *gpu, const wb_setup *setup, wb_layout *layout, wb_error *error) {
    *layout = (wb_layout){0};
    add_descriptor(layout, (wb_descriptor){.binding = setup->spare_binding, .stage = WB_FRAGMENT});
    list_stage(layout, &setup->stages[WB_VERTEX], WB_VERTEX);
    list_stage(layout, &setup->stages[WB_FRAGMENT], WB_FRAGMENT);
    qsort(layout->descriptors, layout->descriptor_count, sizeof(wb_descriptor), by_place);
    if (!check_limits(gpu, layout, error))
        return wb_fail(error, "%s: %s", setup->path, error->text);

    layout->set_count = layout->descriptors[layout->descriptor_count - 1].set + 1;
    for (uint32_t set = 0; set < layout->set_count; set++)
        if (!create_set_layout(gpu, layout, set, error)) return false;
    for (wb_pass pass = 0; pass < WB_PASS_COUNT; pass++)
        if (!create_render_pass(gpu, pass, setup->depth_test, &layout->render_passes[pass], error))
            return false;
    VkPushConstantRange push = {WB_BOTH_STAGES, 0, layout->push_size};
    VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                       NULL,
                                       0,
                                       layout->set_count,
                                       layout->sets,
                                       push.size > 0,
                                       &push};
    return wb_vk(vkCreatePipelineLayout(gpu->device, &info, NULL, &layout->handle),
                 "laying out the resources", error);
}

void wb_layout_destroy(wb_gpu *gpu, wb_layout *layout) {
    vkDestroyPipelineLayout(gpu->device, layout->handle, NULL);
    for (wb_pass pass = 0; pass < WB_PASS_COUNT; pass++)
        vkDestroyRenderPass(gpu->device, layout->render_passes[pass], NULL);
    for (uint32_t set = 0; set < layout->set_count; set++)
        vkDestroyDescriptorSetLayout(gpu->device, layout->sets[set], NULL);
    free(layout->descriptors);
}
