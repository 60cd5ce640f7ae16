#include "scene/missing.h"

#include "scene/guess.h"
#include "scene/uniforms.h"
#include "scene/vertex.h"
#include "support/json.h"

#include <string.h>

/* One guess serves every element of an array: "lights[2].colour" becomes "lights[].colour". */
static char *without_indices(const char *name) {
    char *general = wb_format("%s", name), *end = general;
    for (const char *c = name; *c; c++) {
        *end++ = *c;
        if (*c == '[') c += strspn(c + 1, "0123456789");
    }
    *end = '\0';
    return general;
}

/* Adds an entry with no value yet, unless it is there already. */
static wb_guess *add(wb_setup *setup, bool is_texture, const char *owner, const char *name) {
    char *whole = wb_format("%s%s%s", owner, *owner ? "." : "", name),
         *general = without_indices(whole);
    free(whole);
    for (size_t i = 0; i < setup->guess_count; i++)
        if (setup->guesses[i].is_texture == is_texture &&
            !strcmp(setup->guesses[i].name, general)) {
            free(general);
            return NULL;
        }
    wb_guess *guess = WB_APPEND(setup->guesses, setup->guess_count);
    *guess = (wb_guess){.is_texture = is_texture, .name = general};
    return guess;
}

static char *describe(const char *kind, wb_type type) {
    return wb_format("%s%s%s", kind, wb_name_type(type).text, type.count > 1 ? " array" : "");
}

/* A mesh's own white would burn out under most lights, so a guessed scene has a colour too, unless
 * a texture gives it one. */
static bool needs_value(const wb_setup *setup, const wb_varying *input) {
    if (!input->used || input->type.scalar == WB_OTHER ||
        wb_assigned(&setup->scene.values, "", input->name))
        return false;
    wb_surface_role role = wb_role_of_input(setup, input);
    return !role ||
           (role == WB_SURFACE_COLOR && setup->scene.guess && setup->scene.shape != WB_SHAPE_FILE &&
            !setup->stages[WB_FRAGMENT].sampler_count);
}

static void find_inputs(wb_setup *setup, const wb_varying *inputs, size_t count) {
    for (const wb_varying *input = inputs; input && input < inputs + count; input++) {
        find_inputs(setup, input->members, input->member_count);
        if (!needs_value(setup, input)) continue;
        wb_guess *guess = add(setup, false, "", input->name);
        if (guess) guess->value = wb_guess_input(input);
        if (guess) guess->about = describe("input, ", input->type);
    }
}

static void find_uniforms(wb_setup *setup, wb_stage stage, const wb_block *block) {
    const wb_scene *scene = &setup->scene;
    for (size_t i = 0; i < block->uniform_count; i++) {
        const wb_uniform *u = &block->uniforms[i];
        if (!u->used || wb_is_known(u, stage) || wb_assigned(&scene->values, block->name, u->name))
            continue;
        wb_guess *guess = add(setup, false, block->name, u->name);
        if (guess) guess->value = wb_guess_uniform(block, u, scene->width, scene->height);
        if (guess)
            guess->about = describe(block->is_storage ? "in a storage buffer, " : "", u->type);
    }
}

static void find_texture(wb_setup *setup, const wb_sampler *sampler) {
    if (sampler->kind == WB_SAMPLER_ONLY || bl_after(sampler->name, "iChannel") ||
        wb_assigned(&setup->scene.textures, "", sampler->name))
        return;
    wb_guess *guess = add(setup, true, "", sampler->name);
    if (guess) guess->value = wb_format("%s", wb_guess_texture(sampler));
    if (guess) guess->about = wb_name_sampler(&sampler->texture);
}

static void find_all(wb_setup *setup) {
    const wb_interface *fragment = &setup->stages[WB_FRAGMENT];
    if (!setup->scene.vertex_path) find_inputs(setup, fragment->inputs, fragment->input_count);
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++) {
        const wb_interface *io = &setup->stages[stage];
        for (size_t i = 0; i < io->block_count; i++) find_uniforms(setup, stage, &io->blocks[i]);
        for (size_t i = 0; i < io->sampler_count; i++) find_texture(setup, &io->samplers[i]);
    }
}

static bool list_all(const wb_setup *setup, wb_error *error) {
    wb_bytes list = {0};
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++)
        for (size_t i = 0; i < setup->stages[stage].refusals.count; i++)
            wb_bytes_print(&list, "\n  cannot bind %s", setup->stages[stage].refusals.items[i]);
    bool can_guess = !list.size;
    for (size_t i = 0; i < setup->guess_count && !setup->scene.guess; i++) {
        const wb_guess *g = &setup->guesses[i];
        wb_bytes_print(&list,
                       g->is_texture ? "\n  --texture %s=FILE  (%s)" : "\n  --set %s=VALUE  (%s)",
                       g->name, g->about);
    }
    bool complete = !list.size;
    if (!complete)
        wb_set_error(error, "%s reads what the scene does not give.%s%s", setup->path,
                     can_guess
                         ? " Give it here or in a scene file, bring a vertex shader for the inputs "
                           "with --vertex FILE, or try --guess:"
                         : "",
                     (const char *)list.data);
    wb_bytes_free(&list);
    return complete;
}

static bool reads_surface(const wb_setup *setup, const wb_varying *inputs, size_t count) {
    for (const wb_varying *input = inputs; input && input < inputs + count; input++) {
        wb_surface_role role = wb_role_of_input(setup, input);
        bool is_flat =
            !role || role == WB_SURFACE_UV || role == WB_SURFACE_COLOR || input->type.rows < 3;
        if (input->used && (!is_flat || reads_surface(setup, input->members, input->member_count)))
            return true;
    }
    return false;
}

bool wb_supply_missing(wb_setup *setup, wb_error *error) {
    wb_scene *scene = &setup->scene;
    find_all(setup);
    if (!list_all(setup, error)) return false;
    /* The user's own entries come later, so that one for a single element wins. */
    wb_strings given[2] = {scene->values, scene->textures};
    scene->values = scene->textures = (wb_strings){0};
    for (const wb_guess *g = setup->guesses; g && g < setup->guesses + setup->guess_count; g++)
        wb_strings_add(g->is_texture ? &scene->textures : &scene->values, "%s=%s", g->name,
                       g->value);
    for (size_t i = 0; i < 2; i++) {
        wb_strings_extend(i ? &scene->textures : &scene->values, &given[i]);
        wb_strings_free(&given[i]);
    }
    const wb_interface *fragment = &setup->stages[WB_FRAGMENT];
    if (scene->guess && !scene->shape_given && !scene->vertex_path)
        scene->shape = reads_surface(setup, fragment->inputs, fragment->input_count)
                           ? WB_SHAPE_TORUS
                           : WB_SHAPE_QUAD;
    return true;
}

static void put_value(wb_bytes *text, const char *value) {
    wb_strings parts = wb_split(value, ",");
    char *spaced = wb_strings_join(&parts, ", ");
    double number;
    bool is_number = wb_parse_numbers(parts.items[0], &number, 1);
    wb_bytes_print(text, !is_number ? "\"%s\"" : parts.count > 1 ? "[%s]" : "%s", spaced);
    free(spaced);
    wb_strings_free(&parts);
}

static void put_guesses(wb_bytes *text, const wb_setup *setup, bool textures) {
    wb_bytes_print(text, "  \"%s\": {\n", textures ? "texture" : "set");
    for (const wb_guess *g = setup->guesses; g && g < setup->guesses + setup->guess_count; g++) {
        if (g->is_texture != textures) continue;
        json_t *name = wb_json_text(g->name);
        char *quoted = json_dumps(name, JSON_ENCODE_ANY);
        wb_bytes_print(text, "    %s: ", quoted);
        put_value(text, g->value);
        wb_bytes_print(text, ", // guess: %s\n", g->about);
        free(quoted);
        json_decref(name);
    }
    wb_bytes_print(text, "  },\n");
}

wb_bytes wb_starter_scene(const wb_setup *setup) {
    wb_bytes text = {0};
    wb_bytes_print(
        &text,
        "// A starter scene. Every value is a guess from a name and a type, and every texture\n"
        "// is a stand-in. Put in your own before you trust the figures.\n"
        "{\n  \"version\": 1,\n");
    if (!setup->scene.shape_given && !setup->scene.vertex_path)
        wb_bytes_print(&text, "  \"scene\": \"%s\", // guess\n", wb_scene_name(&setup->scene));
    put_guesses(&text, setup, false);
    put_guesses(&text, setup, true);
    wb_bytes_print(&text, "}\n");
    return text;
}
