#include "vulkan/renderer.h"

#include "support/progress.h"
#include "vulkan/resources.h"

#include <string.h>

/* What one kind of target is drawn into and read back through. */
typedef struct canvas {
    VkExtent2D size;
    wb_vk_image colour, depth, samples; /* the last, if any, are resolved into the colour */
    VkFramebuffer framebuffer;
    wb_vk_buffer readback;
} canvas;

struct wb_renderer {
    wb_resources resources;
    canvas bytes, floats, covered;
};

struct wb_program {
    wb_renderer *renderer;
    wb_bytes spirv;
    bool is_draft;
    VkPipeline pipelines[WB_PASS_COUNT];
};

static const wb_shift CENTRED = {.weight = 1};

static canvas *canvas_for(wb_renderer *renderer, wb_pass pass) {
    if (pass == WB_PASS_COVERAGE) return &renderer->covered;
    return wb_draws_bytes(pass) ? &renderer->bytes : &renderer->floats;
}

static void destroy_canvas(wb_gpu *gpu, canvas *c) {
    vkDestroyFramebuffer(gpu->device, c->framebuffer, NULL);
    wb_vk_image_destroy(gpu, &c->colour);
    wb_vk_image_destroy(gpu, &c->depth);
    wb_vk_image_destroy(gpu, &c->samples);
    wb_vk_buffer_destroy(gpu, &c->readback);
    *c = (canvas){0};
}

static bool create_attachment(wb_gpu *gpu, VkExtent2D size, VkFormat format, bool multisampled,
                              wb_vk_image *image, wb_error *error) {
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = format,
                              .extent = {size.width, size.height, 1},
                              .mipLevels = 1,
                              .arrayLayers = 1,
                              .samples = multisampled ? WB_COVERAGE_SAMPLES : VK_SAMPLE_COUNT_1_BIT,
                              .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                       VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    if (format == WB_DEPTH_FORMAT) info.usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    return wb_vk_image_create(gpu, &info, VK_IMAGE_VIEW_TYPE_2D, image, error);
}

static bool fit_canvas(wb_renderer *renderer, wb_pass pass, wb_error *error) {
    const wb_resources *r = &renderer->resources;
    canvas *c = canvas_for(renderer, pass);
    VkExtent2D size = {r->setup->scene.width, r->setup->scene.height};
    if (c->framebuffer && c->size.width == size.width && c->size.height == size.height) return true;
    destroy_canvas(r->gpu, c);
    c->size = size;
    size_t bytes = (size_t)size.width * size.height * (wb_draws_bytes(pass) ? 4 : 16);
    bool resolves = pass == WB_PASS_COVERAGE;
    if (!create_attachment(r->gpu, size, wb_pass_format(pass), false, &c->colour, error) ||
        (resolves &&
         !create_attachment(r->gpu, size, wb_pass_format(pass), true, &c->samples, error)) ||
        (r->setup->depth_test &&
         !create_attachment(r->gpu, size, WB_DEPTH_FORMAT, resolves, &c->depth, error)) ||
        !wb_vk_buffer_create(r->gpu, bytes, VK_BUFFER_USAGE_TRANSFER_DST_BIT, &c->readback, error))
        return false;
    VkImageView views[3] = {resolves ? c->samples.view : c->colour.view, c->depth.view};
    uint32_t count = r->setup->depth_test ? 2 : 1;
    if (resolves) views[count++] = c->colour.view;
    VkFramebufferCreateInfo info = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                    NULL,
                                    0,
                                    r->layout.render_passes[pass],
                                    count,
                                    views,
                                    size.width,
                                    size.height,
                                    1};
    return wb_vk(vkCreateFramebuffer(r->gpu->device, &info, NULL, &c->framebuffer),
                 "creating the target", error);
}

wb_renderer *wb_renderer_create(wb_gpu *gpu, const wb_setup *setup, wb_error *error) {
    wb_renderer *renderer = wb_alloc(1, sizeof *renderer);
    if (wb_resources_create(gpu, setup, &renderer->resources, error)) return renderer;
    wb_renderer_destroy(renderer);
    return NULL;
}

void wb_renderer_destroy(wb_renderer *renderer) {
    if (!renderer) return;
    destroy_canvas(renderer->resources.gpu, &renderer->bytes);
    destroy_canvas(renderer->resources.gpu, &renderer->floats);
    destroy_canvas(renderer->resources.gpu, &renderer->covered);
    wb_resources_destroy(&renderer->resources);
    free(renderer);
}

const wb_setup *wb_renderer_setup(const wb_renderer *renderer) {
    return renderer->resources.setup;
}

wb_gpu *wb_renderer_gpu(const wb_renderer *renderer) {
    return renderer->resources.gpu;
}

void wb_renderer_widen_strips(wb_renderer *renderer, uint32_t rows) {
    renderer->resources.strip_margin = rows;
}

wb_program *wb_program_create(wb_renderer *renderer, const wb_bytes *spirv) {
    wb_program *program = wb_alloc(1, sizeof *program);
    program->renderer = renderer;
    wb_bytes_append(&program->spirv, spirv->data, spirv->size);
    return program;
}

wb_program *wb_program_create_draft(wb_renderer *renderer, const wb_bytes *spirv) {
    wb_program *program = wb_program_create(renderer, spirv);
    program->is_draft = wb_gpu_is_software(renderer->resources.gpu);
    return program;
}

const wb_setup *wb_program_setup(const wb_program *program) {
    return program->renderer->resources.setup;
}

static wb_pass pass_for(const wb_program *program, wb_target target) {
    if (target == WB_TARGET_RAW) return WB_PASS_RAW;
    if (target == WB_TARGET_COVERAGE || wb_program_setup(program)->scene.blend == WB_BLEND_COVERAGE)
        return WB_PASS_COVERAGE;
    if (target == WB_TARGET_FLOAT) return program->is_draft ? WB_PASS_DRAFT_FLOATS : WB_PASS_FLOATS;
    return program->is_draft ? WB_PASS_DRAFT_BYTES : WB_PASS_BYTES;
}

void wb_program_destroy(wb_program *program) {
    if (!program) return;
    for (wb_pass pass = 0; pass < WB_PASS_COUNT; pass++)
        vkDestroyPipeline(program->renderer->resources.gpu->device, program->pipelines[pass], NULL);
    wb_bytes_free(&program->spirv);
    free(program);
}

static bool prepare(wb_program *program, wb_pass pass, wb_error *error) {
    const wb_resources *r = &program->renderer->resources;
    return fit_canvas(program->renderer, pass, error) &&
           (program->pipelines[pass] ||
            wb_pipeline_create(r->gpu, r->setup, &r->layout, &program->spirv, pass,
                               &program->pipelines[pass], error));
}

static const VkClearValue FARTHEST = {.depthStencil = {1, 0}};

static void begin_pass(wb_renderer *renderer, wb_pass pass) {
    const canvas *c = canvas_for(renderer, pass);
    VkClearValue cleared[] = {{.color = {{0}}}, FARTHEST, FARTHEST};
    const wb_scene *scene = &renderer->resources.setup->scene;
    if (pass < WB_PASS_RAW)
        memcpy(cleared[0].color.float32, scene->background, sizeof scene->background);
    VkRenderPassBeginInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                  .renderPass = renderer->resources.layout.render_passes[pass],
                                  .framebuffer = c->framebuffer,
                                  .renderArea.extent = c->size,
                                  .clearValueCount = WB_COUNT(cleared),
                                  .pClearValues = cleared};
    vkCmdBeginRenderPass(renderer->resources.gpu->commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

static void record_frame(wb_program *program, wb_pass pass, wb_shift shift) {
    const wb_resources *r = &program->renderer->resources;
    begin_pass(program->renderer, pass);
    wb_record_shift(r, 0, shift);
    wb_record_draw(r, program->pipelines[pass]);
    vkCmdEndRenderPass(r->gpu->commands);
}

/* Ends the commands being recorded with a copy of the target, and runs them. */
static bool submit_and_read(wb_renderer *renderer, wb_pass pass, wb_image *picture,
                            wb_error *error) {
    wb_gpu *gpu = renderer->resources.gpu;
    const canvas *c = canvas_for(renderer, pass);
    VkBufferImageCopy copy = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                              .imageExtent = {c->size.width, c->size.height, 1}};
    VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT,
                               VK_ACCESS_HOST_READ_BIT};
    vkCmdCopyImageToBuffer(gpu->commands, c->colour.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           c->readback.handle, 1, &copy);
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                         0, 1, &to_host, 0, NULL, 0, NULL);
    if (!wb_vk_submit(gpu, error)) return false;

    *picture = wb_image_create(c->size.width, c->size.height);
    size_t count = 4 * wb_pixel_count(picture);
    const uint8_t *bytes = c->readback.mapped;
    if (!wb_draws_bytes(pass)) memcpy(picture->pixels, bytes, count * sizeof(float));
    for (size_t i = 0; wb_draws_bytes(pass) && i < count; i++)
        picture->pixels[i] = (float)bytes[i] / 255;
    return true;
}

static bool render(wb_program *program, wb_pass pass, wb_shift shift, wb_image *picture,
                   wb_error *error) {
    *picture = (wb_image){0};
    if (!prepare(program, pass, error) || !wb_vk_begin(program->renderer->resources.gpu, error))
        return false;
    record_frame(program, pass, shift);
    return submit_and_read(program->renderer, pass, picture, error);
}

bool wb_render(wb_program *program, wb_target target, wb_image *picture, wb_error *error) {
    return render(program, pass_for(program, target), CENTRED, picture, error);
}

bool wb_render_shifted(wb_program *program, wb_target target, wb_shift shift, wb_image *picture,
                       wb_error *error) {
    return render(program, target == WB_TARGET_RAW ? WB_PASS_RAW : WB_PASS_FLOATS, shift, picture,
                  error);
}

/* Only a software rasterizer's work shows in CPU time. */
static double host_clock(const wb_gpu *gpu) {
    if (!wb_gpu_is_software(gpu)) return bl_seconds();
    /* The kernel adds a thread's latest time to the total only once that thread has stopped. */
    bl_sleep(1);
    return bl_cpu_seconds();
}

static bool read_timestamps(wb_gpu *gpu, double *seconds, wb_error *error) {
    uint64_t ticks[2] = {0};
    VkResult result =
        vkGetQueryPoolResults(gpu->device, gpu->timestamps, 0, 2, sizeof ticks, ticks,
                              sizeof *ticks, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
    uint64_t elapsed = (ticks[1] - ticks[0]) & (UINT64_MAX >> (64 - gpu->timestamp_bits));
    *seconds = 1e-9 * (double)elapsed * gpu->properties.limits.timestampPeriod;
    return wb_vk(result, "reading timestamps", error);
}

bool wb_time_frame(wb_program *program, double *seconds, wb_error *error) {
    wb_gpu *gpu = program->renderer->resources.gpu;
    wb_pass pass = pass_for(program, WB_TARGET_RGBA8);
    if (pass == WB_PASS_BYTES && wb_gpu_is_software(gpu)) pass = WB_PASS_DRAFT_BYTES;
    if (!prepare(program, pass, error) || !wb_vk_begin(gpu, error)) return false;
    if (gpu->timestamps) {
        vkCmdResetQueryPool(gpu->commands, gpu->timestamps, 0, 2);
        vkCmdWriteTimestamp(gpu->commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, gpu->timestamps, 0);
    }
    record_frame(program, pass, CENTRED);
    if (gpu->timestamps)
        vkCmdWriteTimestamp(gpu->commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, gpu->timestamps,
                            1);
    double start = host_clock(gpu);
    if (!wb_vk_submit(gpu, error)) return false;
    *seconds = host_clock(gpu) - start;
    return !gpu->timestamps || read_timestamps(gpu, seconds, error);
}

static void record_nearest_surface(wb_program *program) {
    const wb_resources *r = &program->renderer->resources;
    VkClearAttachment depth = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, FARTHEST};
    VkClearRect whole = {.rect.extent = program->renderer->floats.size, .layerCount = 1};
    vkCmdClearAttachments(r->gpu->commands, 1, &depth, 1, &whole);
    wb_record_draw(r, program->pipelines[WB_PASS_DEPTH]);
}

static void record_additions(wb_program *program, const wb_shift *shifts, size_t count) {
    const wb_resources *r = &program->renderer->resources;
    begin_pass(program->renderer, WB_PASS_ADD);
    for (uint32_t frame = 0; frame < count; frame++) {
        wb_record_shift(r, frame, shifts[frame]);
        if (r->setup->depth_test) record_nearest_surface(program);
        wb_record_draw(r, program->pipelines[WB_PASS_ADD]);
    }
    vkCmdEndRenderPass(r->gpu->commands);
}

/* Batches start small and grow while they stay quick, so a heavy shader never trips a watchdog. */
bool wb_accumulate(wb_program *program, const wb_shift *shifts, size_t count, const char *label,
                   wb_image *sum, wb_error *error) {
    const wb_resources *r = &program->renderer->resources;
    *sum = (wb_image){0};
    if (!prepare(program, WB_PASS_ADD, error) ||
        (r->setup->depth_test && !prepare(program, WB_PASS_DEPTH, error)) ||
        !wb_vk_begin(r->gpu, error))
        return false;
    begin_pass(program->renderer, WB_PASS_RAW);
    vkCmdEndRenderPass(r->gpu->commands);
    wb_progress progress = wb_progress_begin(label);
    bool running = true;
    for (size_t done = 0, batch = 1; running && done < count;) {
        if (batch > count - done) batch = count - done;
        double start = bl_seconds();
        record_additions(program, shifts + done, batch);
        running = wb_vk_submit(r->gpu, error) && wb_vk_begin(r->gpu, error);
        done += batch;
        if (batch < WB_MOST_FRAMES && bl_seconds() - start < 0.25) batch *= 2;
        wb_progress_update(&progress, (double)done / (double)count);
    }
    wb_progress_end(&progress);
    return running && submit_and_read(program->renderer, WB_PASS_ADD, sum, error);
}
