/* The fragment shader is what is being measured, so it is never edited to fit: the vertex shader
 * adapts. Ours is compiled with exactly the outputs that the fragment shader reads. The user's has
 * its outputs matched by name and its resources moved out of the fragment shader's way. */
#include "scene/vertex.h"

#include <string.h>

enum { QUAD_VERTICES = 6, SPHERE_VERTICES = 64 * 32 * 6 };

void wb_note_includes(wb_setup *setup, const bl_result *result) {
    const char *include;
    for (size_t i = 0; result && (include = bl_result_dependency(result, i)); i++)
        wb_strings_add(&setup->dependencies, "%s", include);
}

/* Failing its name, a vec2 at location 0 is uv, and stripped SPIR-V has the benchmark's layout. */
wb_surface_role wb_role_of_input(const wb_setup *setup, const wb_varying *input) {
    const char *given = wb_assigned(&setup->scene.values, "", input->name),
               *dot = strrchr(input->name, '.');
    wb_surface_role role = wb_surface_role_of(given ? given : dot ? dot + 1 : input->name);
    uint32_t location = input->location.value;
    if (role || given) return role;
    if (location == 0 && input->type.rows == 2) return WB_SURFACE_UV;
    bool unnamed = !input->name[0] || input->name[0] == '_';
    return unnamed && location <= 3 && input->type.rows == 3 ? WB_SURFACE_UV + location : role;
}

/* The arguments for the constructor of an input's type, or NULL. */
static char *value_of_input(const wb_setup *setup, const wb_varying *input, wb_error *error) {
    const char *given = wb_assigned(&setup->scene.values, "", input->name);
    wb_surface_role role = wb_role_of_input(setup, input);
    if (role)
        return wb_format("%s", input->type.columns > 1 ? "frame" : wb_surface_role_name(role));
    double n[16] = {0};
    size_t count = given ? wb_parse_numbers(given, n, WB_COUNT(n)) : 1;
    if (count == 1 || count == (size_t)input->type.rows * input->type.columns) {
        wb_bytes text = {0};
        for (size_t i = 0; i < count; i++) wb_bytes_print(&text, i ? ",%.9e" : "%.9e", n[i]);
        return text.data;
    }
    wb_set_error(error,
                 "%s: the input '%s' (%s) takes numbers or one of uv, normal, tangent, bitangent, "
                 "position, toEye, fromEye, toLight and color, not '%s'",
                 setup->path, input->name, wb_name_type(input->type).text, given);
    return NULL;
}

/* The text of scene.vert's two macros. */
typedef struct outputs {
    wb_bytes declarations, assignments;
} outputs;

/* Each element of an array gets the same value. */
static bool add_output(const wb_setup *setup, const wb_varying *input, outputs *out,
                       wb_error *error) {
    wb_type type = input->type;
    unsigned at = input->location.value;
    char *value = value_of_input(setup, input, error);
    if (!value) return false;
    const char *interpolation = input->flat            ? "flat"
                                : input->noperspective ? "noperspective"
                                                       : "smooth";
    wb_bytes_print(&out->declarations, "%s %s varying%u", interpolation, wb_name_type(type).text,
                   at);
    wb_bytes_print(&out->declarations, type.count > 1 ? "[%u];" : ";", type.count);
    for (uint32_t i = 0; i < type.count; i++) {
        wb_bytes_print(&out->assignments, type.count > 1 ? "varying%u[%u]" : "varying%u", at, i);
        wb_bytes_print(&out->assignments, " = %s(%s);", wb_name_type(type).text, value);
    }
    free(value);
    return true;
}

static bool list_output(const wb_setup *setup, const wb_varying *input, outputs *out,
                        wb_error *error) {
    if (input->type.scalar != WB_OTHER) {
        wb_bytes_print(&out->declarations, "layout(location = %u) out ", input->location.value);
        return add_output(setup, input, out, error);
    }
    bool is_simple = input->is_block && input->type.count == 1;
    for (size_t i = 0; i < input->member_count; i++)
        is_simple &= input->members[i].type.scalar != WB_OTHER;
    if (!is_simple)
        return !input->used ||
               wb_fail(
                   error,
                   "%s: the input '%s' holds a struct or an unusual type: bring a vertex shader "
                   "that writes it, with --vertex FILE",
                   setup->path, input->name);
    unsigned first = input->members->location.value;
    if (input->location.word) wb_bytes_print(&out->declarations, "layout(location = %u) ", first);
    wb_bytes_print(&out->declarations, "out Block%u {", first);
    for (const wb_varying *m = input->members; m < input->members + input->member_count; m++) {
        if (!input->location.word)
            wb_bytes_print(&out->declarations, "layout(location = %u) ", m->location.value);
        if (!add_output(setup, m, out, error)) return false;
    }
    wb_bytes_print(&out->declarations, "};");
    return true;
}

static const char *view_macro(const wb_scene *scene) {
    if (scene->free_camera) return "-DMESH";
    switch (scene->shape) {
    case WB_SHAPE_PLANE: return "-DPLANE";
    case WB_SHAPE_QUAD: return "-DQUAD";
    case WB_SHAPE_SPHERE: return "-DSPHERE";
    default: return "-DMESH";
    }
}

static bool compile_own(wb_setup *setup, wb_error *error) {
    const wb_interface *fragment = &setup->stages[WB_FRAGMENT];
    outputs out = {0};
    wb_bytes_print(&out.declarations, "-DDECLARATIONS=");
    wb_bytes_print(&out.assignments, "-DASSIGNMENTS=");
    bool listed = true;
    for (size_t i = 0; listed && i < fragment->input_count; i++)
        listed = list_output(setup, &fragment->inputs[i], &out, error);
    const char *const flags[] = {view_macro(&setup->scene), out.declarations.data,
                                 out.assignments.data, NULL};
    bool compiled =
        listed && wb_compile_asset(setup->compiler, "scene.vert", flags, &setup->vertex, error);
    wb_bytes_free(&out.declarations);
    wb_bytes_free(&out.assignments);
    return compiled;
}

static bool compile_users(wb_setup *setup, const wb_strings *flags, wb_error *error) {
    const char *const more[] = {"-fbandlimit=off", "-fshader-stage=vertex", "--emit=spv", "-O0",
                                NULL};
    const char *path = setup->scene.vertex_path;
    wb_strings_add(&setup->dependencies, "%s", path);
    wb_bytes source;
    if (!wb_read_file(path, &source, error)) return false;
    bl_result *result = wb_compile(setup->compiler, path, &source, flags, more, error);
    wb_bytes_free(&source);
    wb_note_includes(setup, result);
    return wb_take_code(result, &setup->vertex);
}

static void patch(wb_setup *setup, wb_slot *slot, uint32_t value) {
    slot->value = value;
    if (slot->word) ((uint32_t *)setup->vertex.data)[slot->word] = value;
}

static uint32_t past(uint32_t next, wb_slot binding) {
    return binding.value >= next ? binding.value + 1 : next;
}

static void separate_bindings(wb_setup *setup) {
    wb_interface *vertex = &setup->stages[WB_VERTEX], *fragment = &setup->stages[WB_FRAGMENT];
    uint32_t next = 0;
    for (size_t i = 0; i < fragment->block_count; i++)
        next = past(next, fragment->blocks[i].binding);
    for (size_t i = 0; i < fragment->sampler_count; i++)
        next = past(next, fragment->samplers[i].binding);
    for (size_t i = 0; i < vertex->block_count; i++) {
        patch(setup, &vertex->blocks[i].set, 0);
        patch(setup, &vertex->blocks[i].binding, next++);
    }
    for (size_t i = 0; i < vertex->sampler_count; i++) {
        wb_sampler *sampler = &vertex->samplers[i];
        patch(setup, &sampler->set, 0);
        patch(setup, &sampler->binding, sampler->element ? next - 1 : next++);
    }
    setup->spare_binding = next;
}

static wb_varying *output_named(const wb_interface *vertex, const char *name) {
    for (size_t i = 0; i < vertex->output_count; i++)
        if (strcmp(vertex->outputs[i].name, name) == 0) return &vertex->outputs[i];
    return NULL;
}

static uint32_t locations_of(const wb_varying *varying) {
    return varying->type.columns * varying->type.count;
}

/* Older GLSL links by name and leaves locations to the compiler, so the stages may disagree. */
static void link_by_name(wb_setup *setup) {
    wb_interface *vertex = &setup->stages[WB_VERTEX], *fragment = &setup->stages[WB_FRAGMENT];
    bool agree = true;
    uint32_t spare = 0;
    for (const wb_varying *in = fragment->inputs; in < fragment->inputs + fragment->input_count;
         in++) {
        const wb_varying *out = output_named(vertex, in->name);
        if (!out && in->used) return;
        agree &= !out || out->location.value == in->location.value;
        uint32_t end = in->location.value + locations_of(in);
        if (end > spare) spare = end;
    }
    if (agree) return;
    for (wb_varying *out = vertex->outputs; out < vertex->outputs + vertex->output_count; out++) {
        uint32_t location = spare;
        for (size_t i = 0; i < fragment->input_count; i++)
            if (strcmp(fragment->inputs[i].name, out->name) == 0)
                location = fragment->inputs[i].location.value;
        if (location == spare) spare += locations_of(out);
        patch(setup, &out->location, location);
    }
}

static bool feeds(const wb_varying *out, const wb_varying *in) {
    return out->location.value == in->location.value && out->type.scalar == in->type.scalar &&
           out->type.rows >= in->type.rows && locations_of(out) == locations_of(in);
}

static bool check_link(const wb_setup *setup, wb_error *error) {
    const wb_interface *vertex = &setup->stages[WB_VERTEX], *fragment = &setup->stages[WB_FRAGMENT];
    for (size_t i = 0; i < fragment->input_count; i++) {
        const wb_varying *in = &fragment->inputs[i];
        bool fed = !in->used;
        for (size_t o = 0; o < vertex->output_count; o++) fed |= feeds(&vertex->outputs[o], in);
        if (!fed)
            return wb_fail(error, "%s reads '%s', a %s at location %u, which %s does not write",
                           setup->path, in->name, wb_name_type(in->type).text, in->location.value,
                           setup->scene.vertex_path);
    }
    return true;
}

static bool add_attribute(wb_setup *setup, const wb_varying *input, wb_error *error) {
    static const wb_attribute layouts[WB_SURFACE_COLOR + 1] = {
        [WB_SURFACE_POSITION] = {0, 3, offsetof(wb_vertex, position)},
        [WB_SURFACE_NORMAL] = {0, 3, offsetof(wb_vertex, normal)},
        [WB_SURFACE_TANGENT] = {0, 3, offsetof(wb_vertex, tangent)},
        [WB_SURFACE_UV] = {0, 2, offsetof(wb_vertex, uv)},
        [WB_SURFACE_COLOR] = {0, 4, offsetof(wb_vertex, color)}};
    const char *given =
        setup->scene.vertex_path ? wb_assigned(&setup->scene.values, "", input->name) : NULL;
    wb_attribute attribute = layouts[wb_surface_role_of(given ? given : input->name)];
    if (!attribute.floats && !input->used) attribute = layouts[WB_SURFACE_POSITION];
    if (!attribute.floats || input->type.scalar != WB_FLOAT || locations_of(input) > 1)
        return wb_fail(error,
                       "%s: nothing supplies the attribute '%s': make it a float vector and "
                       "use --set %s=VALUE with one of position, normal, tangent, uv and color",
                       setup->scene.vertex_path, input->name, input->name);
    attribute.location = input->location.value;
    *WB_APPEND(setup->attributes, setup->attribute_count) = attribute;
    return true;
}

/* A culled sphere or hyperboloid never hides a part of itself, so only others need depth. */
static void choose_drawing(wb_setup *setup) {
    const wb_scene *scene = &setup->scene;
    bool flat = scene->shape == WB_SHAPE_PLANE || scene->shape == WB_SHAPE_QUAD;
    bool meshed = setup->attribute_count > 0;
    setup->vertex_count = flat ? QUAD_VERTICES : SPHERE_VERTICES;
    setup->cull = flat ? WB_CULL_NONE : scene->cull;
    if (!meshed && setup->cull != WB_CULL_NONE) /* the benchmark's sphere runs clockwise */
        setup->cull = setup->cull == WB_CULL_BACK ? WB_CULL_FRONT : WB_CULL_BACK;
    setup->depth_test = (meshed && scene->vertex_path) || scene->shape >= WB_SHAPE_TORUS ||
                        (!flat && scene->cull == WB_CULL_NONE);
}

bool wb_load_vertex_stage(wb_setup *setup, const wb_strings *flags, wb_error *error) {
    const char *path = setup->scene.vertex_path;
    wb_interface *vertex = &setup->stages[WB_VERTEX];
    if (!(path ? compile_users(setup, flags, error) : compile_own(setup, error))) return false;
    if (!wb_reflect(&setup->vertex, WB_VERTEX, &setup->scene.values, vertex, error))
        return wb_fail(error, "%s: %s", path ? path : "scene.vert", error->text);
    separate_bindings(setup);
    if (path) link_by_name(setup);
    if (path && !check_link(setup, error)) return false;
    for (size_t i = 0; i < vertex->input_count; i++)
        if (!add_attribute(setup, &vertex->inputs[i], error)) return false;
    choose_drawing(setup);
    return true;
}
