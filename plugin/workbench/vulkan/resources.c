#include "vulkan/resources.h"

#include <string.h>

static uint32_t buffer_size(const wb_descriptor *descriptor) {
    return descriptor->block ? descriptor->block->size : sizeof(wb_shift);
}

/* One buffer holds every block of every frame, each in a cell of the same size. */
static bool create_uniforms(wb_resources *r, wb_error *error) {
    const uint32_t alignment = 256; /* the most that any device may ask for */
    for (size_t i = 0; i < r->layout.descriptor_count; i++) {
        const wb_descriptor *descriptor = &r->layout.descriptors[i];
        if (descriptor->type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC) continue;
        r->block_count++;
        while (r->block_stride < buffer_size(descriptor)) r->block_stride += alignment;
    }
    size_t size = (size_t)WB_MOST_FRAMES * r->block_count * r->block_stride;
    if (!wb_vk_buffer_create(r->gpu, size, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, &r->uniforms, error))
        return false;
    memset(r->uniforms.mapped, 0, size);
    return true;
}

static bool create_mesh(wb_resources *r, wb_error *error) {
    const wb_mesh *mesh = &r->setup->mesh;
    size_t vertices = mesh->vertex_count * sizeof(wb_vertex),
           indices = mesh->index_count * sizeof(uint32_t);
    VkBufferUsageFlags usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_INDEX_BUFFER_BIT;
    if (!wb_vk_buffer_create(r->gpu, vertices + indices, usage, &r->mesh, error)) return false;
    memcpy(r->mesh.mapped, mesh->vertices, vertices);
    memcpy((char *)r->mesh.mapped + vertices, mesh->indices, indices);
    return true;
}

static bool allocate_sets(wb_resources *r, wb_error *error) {
    const char *doing = "binding the resources";
    uint32_t count = (uint32_t)r->layout.descriptor_count;
    VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, count},
                                    {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, count},
                                    {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, count},
                                    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count},
                                    {VK_DESCRIPTOR_TYPE_SAMPLER, count}};
    VkDescriptorPoolCreateInfo pool = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       NULL,
                                       0,
                                       WB_MOST_SETS,
                                       WB_COUNT(sizes),
                                       sizes};
    if (!wb_vk(vkCreateDescriptorPool(r->gpu->device, &pool, NULL, &r->pool), doing, error))
        return false;
    VkDescriptorSetAllocateInfo sets = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                        r->pool, r->layout.set_count, r->layout.sets};
    return wb_vk(vkAllocateDescriptorSets(r->gpu->device, &sets, r->sets), doing, error);
}

static bool bind(wb_resources *r, size_t index, wb_error *error) {
    const wb_descriptor *descriptor = &r->layout.descriptors[index];
    wb_vk_texture *texture = &r->textures[index];
    const wb_sampler *sampler = descriptor->sampler;
    if (sampler && !wb_vk_texture_create(r->gpu, &sampler->texture, texture, error))
        return wb_fail(error, "texture '%s': %s", sampler->name, error->text);
    VkDescriptorImageInfo image = {texture->sampler, texture->image.view,
                                   VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkDescriptorBufferInfo buffer = {r->uniforms.handle, 0, buffer_size(descriptor)};
    if (descriptor->type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER) {
        if (!wb_vk_buffer_create(r->gpu, buffer.range, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                 &r->stores[index], error))
            return false;
        buffer.buffer = r->stores[index].handle;
    }
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = r->sets[descriptor->set],
                                  .dstBinding = descriptor->binding,
                                  .dstArrayElement = descriptor->element,
                                  .descriptorCount = 1,
                                  .descriptorType = descriptor->type,
                                  .pImageInfo = sampler ? &image : NULL,
                                  .pBufferInfo = sampler ? NULL : &buffer};
    vkUpdateDescriptorSets(r->gpu->device, 1, &write, 0, NULL);
    return true;
}

bool wb_resources_create(wb_gpu *gpu, const wb_setup *setup, wb_resources *r, wb_error *error) {
    *r = (wb_resources){.gpu = gpu, .setup = setup};
    bool ready = wb_layout_create(gpu, setup, &r->layout, error) && create_uniforms(r, error) &&
                 (!setup->attribute_count || create_mesh(r, error)) && allocate_sets(r, error);
    r->textures = wb_alloc(r->layout.descriptor_count, sizeof *r->textures);
    r->stores = wb_alloc(r->layout.descriptor_count, sizeof *r->stores);
    for (size_t i = 0; ready && i < r->layout.descriptor_count; i++) ready = bind(r, i, error);
    return ready;
}

void wb_resources_destroy(wb_resources *r) {
    for (size_t i = 0; i < r->layout.descriptor_count; i++) {
        wb_vk_texture_destroy(r->gpu, &r->textures[i]);
        wb_vk_buffer_destroy(r->gpu, &r->stores[i]);
    }
    free(r->stores);
    free(r->textures);
    vkDestroyDescriptorPool(r->gpu->device, r->pool, NULL);
    wb_vk_buffer_destroy(r->gpu, &r->uniforms);
    wb_vk_buffer_destroy(r->gpu, &r->mesh);
    wb_layout_destroy(r->gpu, &r->layout);
}

static void record_blocks(const wb_resources *r, uint32_t frame, wb_shift shift) {
    uint32_t offsets[WB_MOST_BLOCKS], count = 0;
    for (size_t i = 0; i < r->layout.descriptor_count; i++) {
        const wb_descriptor *descriptor = &r->layout.descriptors[i];
        if (r->stores[i].mapped && frame == 0) {
            memset(r->stores[i].mapped, 0, descriptor->block->size);
            wb_fill_block(r->setup, descriptor->stage, descriptor->block, shift,
                          r->stores[i].mapped);
        }
        if (descriptor->type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC) continue;
        offsets[count] = (frame * r->block_count + count) * r->block_stride;
        void *cell = (char *)r->uniforms.mapped + offsets[count++];
        if (descriptor->block)
            wb_fill_block(r->setup, descriptor->stage, descriptor->block, shift, cell);
        else
            memcpy(cell, &shift, sizeof shift);
    }
    vkCmdBindDescriptorSets(r->gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, r->layout.handle, 0,
                            r->layout.set_count, r->sets, count, offsets);
}

static void record_push_constants(const wb_resources *r, wb_shift shift) {
    char bytes[WB_MOST_PUSH_BYTES] = {0};
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++)
        for (size_t i = 0; i < r->setup->stages[stage].block_count; i++) {
            const wb_block *block = &r->setup->stages[stage].blocks[i];
            if (block->push_constant) wb_fill_block(r->setup, stage, block, shift, bytes);
        }
    vkCmdPushConstants(r->gpu->commands, r->layout.handle, WB_BOTH_STAGES, 0, r->layout.push_size,
                       bytes);
}

void wb_record_shift(const wb_resources *r, uint32_t frame, wb_shift shift) {
    record_blocks(r, frame, shift);
    if (r->layout.push_size) record_push_constants(r, shift);
    const wb_scene *scene = &r->setup->scene;
    VkViewport viewport = {-shift.x, -shift.y, (float)scene->width, (float)scene->height, 0, 1};
    if (wb_vertex_shader_jitters(r->setup)) viewport.x = viewport.y = 0;
    vkCmdSetViewport(r->gpu->commands, 0, 1, &viewport);
}

static void record_rows(const wb_resources *r, uint32_t top, uint32_t rows) {
    VkCommandBuffer commands = r->gpu->commands;
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){{0, (int32_t)top}, {r->setup->scene.width, rows}});
    if (!r->setup->attribute_count) {
        vkCmdDraw(commands, r->setup->vertex_count, 1, 0, 0);
        return;
    }
    const wb_mesh *mesh = &r->setup->mesh;
    vkCmdBindVertexBuffers(commands, 0, 1, &r->mesh.handle, &(VkDeviceSize){0});
    vkCmdBindIndexBuffer(commands, r->mesh.handle, mesh->vertex_count * sizeof(wb_vertex),
                         VK_INDEX_TYPE_UINT32);
    vkCmdDrawIndexed(commands, (uint32_t)mesh->index_count, 1, 0, 0, 0);
}

void wb_record_draw(const wb_resources *r, VkPipeline pipeline) {
    const wb_scene *scene = &r->setup->scene;
    vkCmdBindPipeline(r->gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    uint32_t rows = scene->strips > 1 ? WB_STRIP_ROWS : scene->height;
    for (uint32_t top = (scene->strips - 1) / 2 * rows; top < scene->height;
         top += scene->strips * rows) {
        uint32_t first = top > r->strip_margin ? top - r->strip_margin : 0,
                 end = top + rows + r->strip_margin;
        record_rows(r, first, (end < scene->height ? end : scene->height) - first);
    }
}
