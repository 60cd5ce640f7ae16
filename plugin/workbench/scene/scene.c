#include "scene/scene.h"

#include "scene/scene_file.h"
#include "support/image.h"

#include <math.h>
#include <string.h>

static const char *const SHAPES[] = {"plane", "quad", "sphere", "hyperboloid", "torus"};

static bool read_path(void *field, const char *text, wb_error *error) {
    char **path = field;
    free(*path);
    *path = wb_format("%s", text);
    return *text || wb_fail(error, "the path is empty");
}

static bool read_shape(void *field, const char *text, wb_error *error) {
    wb_scene *scene = field;
    scene->shape_given = true;
    for (scene->shape = 0; scene->shape < WB_SHAPE_FILE; scene->shape++)
        if (strcmp(text, SHAPES[scene->shape]) == 0) return true;
    if (wb_is_mesh_file(text)) return read_path(&scene->mesh_path, text, error);
    return wb_fail(error,
                   "'%s' is not plane, quad, sphere, hyperboloid, torus, a mesh (.obj, "
                   ".gltf, .glb) or a scene file (.json)",
                   text);
}

static bool read_size(void *field, const char *text, wb_error *error) {
    wb_scene *scene = field;
    const char *digits = "0123456789", *cross = text + strspn(text, digits);
    if (cross == text || *cross != 'x' || !cross[1] || cross[1 + strspn(cross + 1, digits)])
        return wb_fail(error, "'%s' is not a size such as 640x480", text);
    double width = (double)strtoull(text, NULL, 10), height = (double)strtoull(cross + 1, NULL, 10);
    if (!wb_check_size(width, height, error)) return false;
    scene->width = (uint32_t)width;
    scene->height = (uint32_t)height;
    return true;
}

static bool read_assignment(void *field, const char *text, wb_error *error) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        return wb_fail(error, "'%s' is not of the form NAME=VALUE", text);
    return wb_read_list(field, text, error);
}

static bool read_vector(void *field, const char *text, wb_error *error) {
    double numbers[3];
    if (wb_parse_numbers(text, numbers, 3) != 3)
        return wb_fail(error, "'%s' is not three numbers, such as 0,1,2.5", text);
    for (size_t i = 0; i < 3; i++) ((float *)field)[i] = (float)numbers[i];
    return true;
}

static bool read_scale(void *field, const char *text, wb_error *error) {
    const float *scale = field;
    return read_vector(field, text, error) &&
           ((scale[0] > 0 && scale[1] > 0 && scale[2] > 0) ||
            wb_fail(error, "each factor of '%s' must be above 0", text));
}

static bool read_float(void *field, const char *text, wb_error *error) {
    double number;
    if (!wb_read_number(&number, text, error)) return false;
    *(float *)field = (float)number;
    return true;
}

static bool read_fov(void *field, const char *text, wb_error *error) {
    const float *degrees = field;
    return read_float(field, text, error) &&
           ((*degrees > 0 && *degrees < 180) ||
            wb_fail(error, "%s is not between 0 and 180 degrees", text));
}

static bool read_cull(void *field, const char *text, wb_error *error) {
    int choice = wb_read_choice("back front none", text, error);
    if (choice >= 0) *(wb_cull *)field = (wb_cull)choice;
    return choice >= 0;
}

static bool read_blend(void *field, const char *text, wb_error *error) {
    int choice = wb_read_choice("opaque straight premultiplied coverage", text, error);
    if (choice >= 0) *(wb_blend *)field = (wb_blend)choice;
    return choice >= 0;
}

/* A scene file gives 0 or 1. */
static bool read_guess(void *field, const char *text, wb_error *error) {
    *(bool *)field = strcmp(text, "0") != 0;
    return !*text || !strcmp(text, "0") || !strcmp(text, "1") ||
           wb_fail(error, "'%s' is not true or false", text);
}

#define AT(field) offsetof(wb_scene, field)

static const wb_option OPTIONS[] = {
    {"--scene", "SCENE", "plane (default), quad, sphere, hyperboloid, torus, mesh or scene file",
     read_shape, 0},
    {"--size", "WxH", "in pixels (480x320)", read_size, 0},
    {"--strips", "N", "draw only one strip of 16 rows in N, for a quick estimate", wb_read_count,
     AT(strips)},
    {"--time", "SECONDS", "the value of the time uniform (0.4)", wb_read_number, AT(time)},
    {"--set", "NAME=VALUE", "a uniform or input, such as tint=1,0.5,0", read_assignment,
     AT(values)},
    {"--texture", "NAME=FILE", "an image for a sampler; may end in ,clamp ,nearest or ,srgb",
     read_assignment, AT(textures)},
    {"--guess", NULL, "make up the values and textures that are not given", read_guess, AT(guess)},
    {"--vertex", "FILE", "your own vertex shader", read_path, AT(vertex_path)},
    {"--eye", "X,Y,Z", "where the camera is", read_vector, AT(camera.eye)},
    {"--target", "X,Y,Z", "what it looks at", read_vector, AT(camera.target)},
    {"--up", "X,Y,Z", "which way is up", read_vector, AT(camera.up)},
    {"--fov", "DEGREES", "its vertical field of view", read_fov, AT(camera.fov)},
    {"--scale", "X,Y,Z", "stretches the model", read_scale, AT(placement.scale)},
    {"--rotate", "X,Y,Z", "turns the model, in degrees", read_vector, AT(placement.rotate)},
    {"--spin", "RATE", "turns it with time, in radians a second", read_float, AT(placement.spin)},
    {"--cull", "FACES", "back (default), front or none", read_cull, AT(cull)},
    {"--blend", "HOW", "opaque, straight, premultiplied, or coverage for alpha to coverage",
     read_blend, AT(blend)},
    {"--background", "R,G,B", "the colour behind the model (0,0,0)", read_vector, AT(background)},
    {"--uv-scale", "FACTOR", "multiplies the texture coordinates (1)", wb_read_number,
     AT(uv_scale)},
    {0}};

wb_option_group wb_scene_options(void) {
    return (wb_option_group){.title = "Scene", .options = OPTIONS, .deferred = true};
}

bool wb_scene_apply(wb_scene *scene, const char *option, const char *text, wb_error *error) {
    const wb_option *known = wb_find_option(OPTIONS, option);
    if (!known) {
        bl_nearest nearest = bl_nearest_to(option + 2, strlen(option + 2));
        for (known = OPTIONS; known->name; known++)
            bl_nearest_offer(&nearest, known->name + 2, strlen(known->name + 2));
        wb_set_error(error, "there is no setting '%s'", option + 2);
        wb_suggest(&nearest, error);
        return false;
    }
    scene->free_camera |= known->offset >= AT(camera) && known->offset < AT(free_camera);
    return wb_apply_option(known, scene, text, error);
}

static bool names_scene_file(char *const *setting) {
    return strcmp(setting[0], "--scene") == 0 && bl_has_extension(setting[1], ".json");
}

char *wb_scene_file_for(const char *shader_path, const wb_strings *settings) {
    for (size_t i = settings->count; i >= 2; i -= 2)
        if (names_scene_file(&settings->items[i - 2]))
            return wb_format("%s", settings->items[i - 1]);
    char *stem = wb_path_stem(shader_path), *name = wb_format("%s.scene.json", stem);
    char *path = wb_path_beside(shader_path, name);
    free(name);
    free(stem);
    return path;
}

bool wb_scene_resolve(const char *shader_path, const wb_strings *settings, wb_scene *scene,
                      wb_error *error) {
    *scene = (wb_scene){.width = 480,
                        .height = 320,
                        .strips = 1,
                        .time = 0.4,
                        .camera = {{NAN}, {NAN}, {NAN}, NAN},
                        .placement = {.scale = {1, 1, 1}, .spin = NAN},
                        .blend = WB_BLEND_UNSET,
                        .uv_scale = 1};
    char *file = wb_scene_file_for(shader_path, settings);
    bool is_named = false;
    for (size_t i = 0; i < settings->count; i += 2)
        is_named |= names_scene_file(&settings->items[i]);
    bool valid = !(is_named || wb_file_exists(file)) || wb_scene_read_file(scene, file, error);
    free(file);
    for (size_t i = 0; valid && i < settings->count; i += 2)
        if (!names_scene_file(&settings->items[i]))
            valid = wb_scene_apply(scene, settings->items[i], settings->items[i + 1], error);
    if (scene->vertex_path && !scene->shape_given) scene->shape = WB_SHAPE_QUAD;
    return valid;
}

void wb_scene_free(wb_scene *scene) {
    free(scene->mesh_path);
    free(scene->vertex_path);
    wb_strings_free(&scene->values);
    wb_strings_free(&scene->textures);
    *scene = (wb_scene){0};
}

const char *wb_scene_name(const wb_scene *scene) {
    return scene->shape == WB_SHAPE_FILE ? scene->mesh_path : SHAPES[scene->shape];
}

static const char *value_for(const char *entry, const char *name) {
    for (; *name; entry++, name++) {
        if (*entry != *name) return NULL;
        if (entry[0] == '[' && entry[1] == ']') name += strspn(name + 1, "0123456789");
    }
    return *entry == '=' ? entry + 1 : NULL;
}

const char *wb_assigned(const wb_strings *entries, const char *block, const char *name) {
    for (size_t i = entries->count; i-- > 0;) {
        const char *value = value_for(entries->items[i], name);
        const char *member = bl_after(entries->items[i], block);
        if (!value && member && *member == '.') value = value_for(member + 1, name);
        if (value) return value;
    }
    return NULL;
}

uint32_t wb_assigned_length(const wb_strings *entries, const char *block, const char *name,
                            uint32_t each) {
    const char *given = wb_assigned(entries, block, name);
    wb_strings numbers = wb_split(given ? given : "", ", ");
    uint64_t length = numbers.count / each;
    wb_strings_free(&numbers);
    for (size_t i = 0; i < entries->count; i++) {
        const char *entry = entries->items[i], *member = bl_after(entry, block);
        const char *rest = bl_after(member && *member == '.' ? member + 1 : entry, name);
        uint64_t index = rest && *rest == '[' ? strtoull(rest + 1, NULL, 10) : 0;
        if (index >= length) length = index < UINT32_MAX ? index + 1 : UINT32_MAX;
    }
    return length ? (uint32_t)length : 1;
}
