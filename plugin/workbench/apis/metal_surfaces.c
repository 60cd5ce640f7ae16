/* The inputs of every pixel and of its helpers, as Vulkan's rasterizer interpolates them. */
#include "apis/metal.h"

static bool compile_probe(const wb_setup *setup, const char *declaration, const char *value,
                          wb_bytes *spirv, wb_error *error) {
    char *flags[] = {wb_format("-DDECLARATION=%s", declaration), wb_format("-DVALUE=%s", value),
                     wb_format("-DSPARE=%u", setup->spare_binding), NULL};
    bool compiled =
        wb_compile_asset(setup->compiler, "surface.frag", (const char *const *)flags, spirv, error);
    for (size_t i = 0; flags[i]; i++) free(flags[i]);
    return compiled;
}

static bool add_surface(wb_renderer *renderer, int location, const char *declaration,
                        const char *value, wb_surfaces *surfaces, wb_error *error) {
    wb_bytes spirv;
    if (!compile_probe(wb_renderer_setup(renderer), declaration, value, &spirv, error))
        return false;
    wb_surface *surface = WB_APPEND(surfaces->inputs, surfaces->count);
    surface->location = location;
    wb_program *program = wb_program_create(renderer, &spirv);
    bool drawn = true;
    for (int place = 0; drawn && place < WB_QUAD; place++)
        drawn = wb_render_shifted(program, WB_TARGET_FLOAT, (wb_shift){.time = (float)place},
                                  &surface->places[place], error);
    wb_program_destroy(program);
    wb_bytes_free(&spirv);
    return drawn;
}

static bool add_input(wb_renderer *renderer, const wb_varying *input, wb_surfaces *surfaces,
                      wb_error *error) {
    if (input->type.columns * input->type.count > 1 || input->type.scalar == WB_OTHER)
        return wb_fail(error, "the input '%s' is not a scalar or vector", input->name);
    char *declaration = wb_format("layout(location = %u) %s in %s probed;", input->location.value,
                                  input->flat            ? "flat"
                                  : input->noperspective ? "noperspective"
                                                         : "smooth",
                                  wb_name_type(input->type).text);
    bool added =
        add_surface(renderer, (int)input->location.value, declaration, "probed", surfaces, error);
    free(declaration);
    return added;
}

bool wb_rasterize_inputs(wb_renderer *renderer, wb_surfaces *surfaces, wb_error *error) {
    const wb_interface *io = &wb_renderer_setup(renderer)->stages[WB_FRAGMENT];
    *surfaces = (wb_surfaces){0};
    bool drawn =
        add_surface(renderer, WB_INPUT_SURFACE, "", "vec2(1, gl_FrontFacing)", surfaces, error) &&
        add_surface(renderer, WB_INPUT_POSITION, "", "gl_FragCoord", surfaces, error);
    for (size_t i = 0; drawn && i < io->input_count; i++)
        drawn = !io->inputs[i].used || add_input(renderer, &io->inputs[i], surfaces, error);
    return drawn;
}

void wb_surfaces_free(wb_surfaces *surfaces) {
    for (size_t i = 0; i < surfaces->count; i++)
        for (int place = 0; place < WB_QUAD; place++)
            wb_image_free(&surfaces->inputs[i].places[place]);
    free(surfaces->inputs);
}
