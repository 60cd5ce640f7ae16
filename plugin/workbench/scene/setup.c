#include "scene/setup.h"

#include "scene/missing.h"
#include "scene/uniforms.h"
#include "scene/vertex.h"

#include <stdio.h>
#include <string.h>

bl_result *wb_setup_compile(const wb_setup *setup, const char *const *more, wb_error *error) {
    return wb_compile_fragment(setup->compiler, setup->path, &setup->source, &setup->flags, more,
                               error);
}

bool wb_setup_compile_ours(const wb_setup *setup, wb_bytes *spirv, wb_error *error) {
    bl_result *result = wb_setup_compile(setup, (const char *[]){"--emit=spv", NULL}, error);
    for (bl_text which = BL_TEXT_DIAGNOSTICS; result && which <= BL_TEXT_REPORT; which++) {
        const char *text = bl_result_text(result, which);
        if (text) fputs(text, stderr);
    }
    return wb_take_code(result, spirv);
}

void wb_setup_estimate_cost(const wb_setup *setup, double estimate[2]) {
    wb_error ignored;
    bl_result *result = wb_setup_compile(
        setup, (const char *[]){"--emit=spv", "-fbandlimit-report", NULL}, &ignored);
    if (!result) return;
    const char *report = bl_result_text(result, BL_TEXT_REPORT);
    const char *rest = report ? strstr(report, "estimated cost") : NULL;
    if (rest) {
        char *end;
        double least = strtod(rest + strcspn(rest, "0123456789"), &end);
        const char *most = bl_after(end, "x to ");
        if (*end == 'x') estimate[0] = least;
        if (*end == 'x') estimate[1] = most ? strtod(most, NULL) : least;
    }
    bl_result_destroy(result);
}

/* -O strips names, so the interface is read from an unoptimised build. */
static bool load_fragment(wb_setup *setup, const wb_strings *flags, wb_error *error) {
    const char *const optimised[] = {"-fbandlimit=off", "--emit=spv", "-O", NULL};
    const char *const named[] = {"-fbandlimit=off", "--emit=spv", "-O0", NULL};
    wb_strings_add(&setup->dependencies, "%s", setup->path);
    if (!wb_read_file(setup->path, &setup->source, error)) return false;
    bl_result *result =
        wb_compile_fragment(setup->compiler, setup->path, &setup->source, flags, named, error);
    wb_bytes spirv;
    wb_note_includes(setup, result);
    if (!wb_take_code(result, &spirv)) return false;
    bool reflected =
        wb_reflect(&spirv, WB_FRAGMENT, &setup->scene.values, &setup->stages[WB_FRAGMENT], error);
    wb_bytes_free(&spirv);
    if (!reflected) return wb_fail(error, "%s: %s", setup->path, error->text);
    return wb_take_code(
        wb_compile_fragment(setup->compiler, setup->path, &setup->source, flags, optimised, error),
        &setup->plain);
}

static bool check_colour_output(const wb_setup *setup, wb_error *error) {
    const wb_interface *fragment = &setup->stages[WB_FRAGMENT];
    for (size_t i = 0; i < fragment->output_count; i++) {
        const wb_varying *output = &fragment->outputs[i];
        if (output->location.value == 0 && output->type.scalar == WB_FLOAT && output->used)
            return true;
    }
    return wb_fail(error, "%s: there is nothing to draw: it writes no float output at location 0",
                   setup->path);
}

static bool load_geometry(wb_setup *setup, wb_error *error) {
    wb_scene *scene = &setup->scene;
    if (scene->shape != WB_SHAPE_FILE)
        setup->mesh = wb_mesh_of_shape(scene->shape);
    else if (!wb_mesh_load(scene->mesh_path, &setup->mesh, error))
        return false;
    return wb_camera_complete(&scene->camera, &scene->placement, scene->shape, &setup->mesh, error);
}

/* Only a Shadertoy channel gets this far with no source. */
static bool load_texture(const wb_setup *setup, wb_sampler *sampler, wb_error *error) {
    const char *source = wb_assigned(&setup->scene.textures, "", sampler->name);
    if (!source && sampler->texture.texel == WB_TEXEL_COLOUR) {
        sampler->texture = wb_texture_noise(sampler->texture.shape);
        return true;
    }
    return wb_texture_load(source ? source : "", &sampler->texture, error) ||
           wb_fail(error, "texture '%s': %s", sampler->name, error->text);
}

/* Only a warning, since -D may have compiled the lookup out. */
static void warn_if_unread(const wb_setup *setup, char *entry) {
    const wb_strings one = {&entry, 1};
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++)
        for (size_t i = 0; i < setup->stages[stage].sampler_count; i++)
            if (wb_assigned(&one, "", setup->stages[stage].samplers[i].name)) return;
    fprintf(stderr, "bandlimit: warning: %s reads no texture '%.*s'\n", setup->path,
            (int)strcspn(entry, "="), entry);
}

static bool load_textures(wb_setup *setup, wb_error *error) {
    for (size_t i = 0; i < setup->scene.textures.count; i++)
        warn_if_unread(setup, setup->scene.textures.items[i]);
    for (wb_interface *stage = setup->stages; stage <= &setup->stages[WB_FRAGMENT]; stage++)
        for (size_t i = 0; i < stage->sampler_count; i++)
            if (stage->samplers[i].kind != WB_SAMPLER_ONLY &&
                !load_texture(setup, &stage->samplers[i], error))
                return false;
    return true;
}

static void empty(wb_setup *setup) {
    free(setup->path);
    wb_bytes_free(&setup->source);
    wb_strings_free(&setup->flags);
    wb_strings_free(&setup->dependencies);
    for (size_t i = 0; i < setup->guess_count; i++) {
        free(setup->guesses[i].name);
        free(setup->guesses[i].value);
        free(setup->guesses[i].about);
    }
    free(setup->guesses);
    wb_scene_free(&setup->scene);
    wb_bytes_free(&setup->plain);
    wb_bytes_free(&setup->vertex);
    wb_interface_free(&setup->stages[WB_VERTEX]);
    wb_interface_free(&setup->stages[WB_FRAGMENT]);
    wb_mesh_free(&setup->mesh);
    free(setup->attributes);
}

bool wb_setup_compile_other(const wb_setup *setup, const char *path, wb_bytes *spirv,
                            wb_error *error) {
    wb_setup other = {.compiler = setup->compiler, .path = wb_format("%s", path)};
    wb_strings flags = wb_flags_for_other_file(&setup->flags);
    bool ready =
        load_fragment(&other, &flags, error) && check_colour_output(&other, error) &&
        (wb_interface_covers(&setup->stages[WB_FRAGMENT], &other.stages[WB_FRAGMENT], error) ||
         wb_fail(error, "%s cannot be drawn in place of %s: %s", path, setup->path, error->text));
    const wb_bytes *code = wb_is_spirv(&other.source) ? &other.source : &other.plain;
    *spirv = (wb_bytes){0};
    if (ready) wb_bytes_append(spirv, code->data, code->size);
    wb_strings_free(&flags);
    empty(&other);
    return ready;
}

/* Unless the scene says, the target blends as the compiler was told that it does. */
static void choose_blend(wb_setup *setup) {
    const char *alpha = wb_flag_value(&setup->flags, "-fbandlimit-alpha=");
    wb_blend *blend = &setup->scene.blend;
    if (*blend != WB_BLEND_UNSET) return;
    *blend = wb_discards_to_alpha(setup) ? WB_BLEND_STRAIGHT : WB_BLEND_OPAQUE;
    if (alpha && strcmp(alpha, "straight") == 0) *blend = WB_BLEND_STRAIGHT;
    if (alpha && strcmp(alpha, "premultiplied") == 0) *blend = WB_BLEND_PREMULTIPLIED;
}

bool wb_discards_to_alpha(const wb_setup *setup) {
    const char *discard = wb_flag_value(&setup->flags, "-fbandlimit-discard=");
    return discard && strcmp(discard, "alpha") == 0;
}

/* The user's vertex shader may lack values too. Ours is made from them. */
static bool bind_scene(wb_setup *setup, const wb_strings *plain_flags, wb_error *error) {
    bool is_users = setup->scene.vertex_path != NULL;
    choose_blend(setup);
    return (!is_users || wb_load_vertex_stage(setup, plain_flags, error)) &&
           wb_check_uniforms(setup, error) && wb_supply_missing(setup, error) &&
           load_geometry(setup, error) &&
           (is_users || wb_load_vertex_stage(setup, plain_flags, error)) &&
           load_textures(setup, error);
}

wb_setup *wb_setup_create(bl_compiler *compiler, const char *path, const wb_strings *flags,
                          const wb_strings *settings, wb_error *error) {
    wb_setup *setup = wb_alloc(1, sizeof *setup);
    setup->compiler = compiler;
    setup->path = wb_format("%s", path);
    wb_strings_extend(&setup->flags, flags);
    wb_strings plain_flags = wb_flags_without_pass(flags);
    wb_strings vertex_flags = wb_flags_for_other_file(flags);
    bool ready = (compiler || wb_fail(error, "out of memory")) &&
                 wb_scene_resolve(path, settings, &setup->scene, error) &&
                 load_fragment(setup, &plain_flags, error) && check_colour_output(setup, error) &&
                 bind_scene(setup, &vertex_flags, error);
    wb_strings_free(&vertex_flags);
    wb_strings_free(&plain_flags);
    if (ready) return setup;
    wb_setup_destroy(setup);
    return NULL;
}

void wb_setup_destroy(wb_setup *setup) {
    if (setup) empty(setup);
    free(setup);
}
