#include "apis/targets.h"

#include "report/figures.h"

const char *wb_api_name(wb_api api) {
    static const char *const names[WB_API_COUNT] = {"spv", "glsl", "essl", "hlsl", "msl"};
    return names[api];
}

bool wb_emit(const wb_setup *setup, wb_api api, const char *const flags[2], wb_emitted *emitted,
             wb_error *error) {
    char *emit = wb_format("--emit=%s", wb_api_name(api));
    const char *const more[] = {emit, "--reflect", flags[0], flags[1], NULL};
    bl_result *result = wb_setup_compile(setup, more, error);
    free(emit);
    *emitted = (wb_emitted){.api = api};
    if (result) emitted->reflection = wb_format("%s", bl_result_text(result, BL_TEXT_REFLECTION));
    return wb_take_code(result, &emitted->code);
}

void wb_emitted_free(wb_emitted *emitted) {
    wb_bytes_free(&emitted->code);
    free(emitted->reflection);
    emitted->reflection = NULL;
}

bool wb_draw_spirv(wb_renderer *renderer, const wb_bytes *spirv, const char *route,
                   wb_drawing *drawing, wb_error *error) {
    char *device = wb_describe_device(wb_renderer_gpu(renderer));
    snprintf(drawing->ran_on, sizeof drawing->ran_on, "%sVulkan on %s", route, device);
    free(device);
    wb_program *program = wb_program_create(renderer, spirv);
    bool drawn = wb_render(program, WB_TARGET_FLOAT, &drawing->picture, error);
    wb_program_destroy(program);
    return drawn;
}

/* The first resource that only Vulkan is given, or NULL. */
static const char *vulkan_resource(const wb_interface *io) {
    for (size_t i = 0; i < io->block_count; i++)
        if (io->blocks[i].is_storage) return io->blocks[i].type_name;
    for (size_t i = 0; i < io->sampler_count; i++) {
        const wb_texture *texture = &io->samplers[i].texture;
        if (texture->texel != WB_TEXEL_COLOUR || texture->shape == WB_TEXTURE_CUBE_ARRAY)
            return io->samplers[i].name;
    }
    return NULL;
}

bool wb_draw_emitted(wb_renderer *renderer, const wb_emitted *shader, wb_drawing *drawing,
                     wb_error *error) {
    const wb_interface *stages = wb_renderer_setup(renderer)->stages;
    const char *name = vulkan_resource(&stages[WB_FRAGMENT]);
    if (!name) name = vulkan_resource(&stages[WB_VERTEX]);
    if (name && shader->api != WB_SPV && shader->api != WB_HLSL)
        return wb_fail(error,
                       "cannot bind '%s': storage buffers and shadow, integer and cube array "
                       "samplers run only on Vulkan",
                       name);
    switch (shader->api) {
    case WB_SPV: return wb_draw_spirv(renderer, &shader->code, "", drawing, error);
    case WB_HLSL: return wb_draw_hlsl(renderer, shader, drawing, error);
    case WB_MSL: return wb_draw_metal(renderer, shader, drawing, error);
    default: return wb_draw_gl(renderer, shader, drawing, error);
    }
}
