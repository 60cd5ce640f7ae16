#include "scene/uniforms.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { FRAME_RATE = 60 };

typedef struct draw {
    const wb_setup *setup;
    wb_stage stage;
    wb_shift shift;
} draw;

/* A value of any known uniform fits a 4x4 matrix, columns first. */
typedef struct known_value {
    float at[4][4];
} known_value;

static bool stage_uses(const wb_interface *stage, wb_uniform_role role) {
    for (size_t b = 0; b < stage->block_count; b++)
        for (size_t u = 0; u < stage->blocks[b].uniform_count; u++) {
            const wb_uniform *uniform = &stage->blocks[b].uniforms[u];
            if (uniform->used && uniform->role == role) return true;
        }
    return false;
}

bool wb_vertex_shader_jitters(const wb_setup *setup) {
    return stage_uses(&setup->stages[WB_VERTEX], WB_UNIFORM_JITTER);
}

/* Normals go where the shader takes positions: to the world, or straight to the camera's space. */
static bool works_in_world_space(const wb_interface *stage) {
    return stage_uses(stage, WB_UNIFORM_MODEL) && !stage_uses(stage, WB_UNIFORM_MODEL_VIEW);
}

static known_value matrix_value(const draw *d, wb_uniform_role role) {
    const wb_scene *scene = &d->setup->scene;
    wb_matrices m =
        wb_camera_matrices(&scene->camera, &scene->placement, &d->setup->mesh,
                           (float)scene->width / (float)scene->height, (float)scene->time);
    const void *matrices[] = {m.model,
                              m.view,
                              m.projection,
                              m.model_view,
                              m.view_projection,
                              m.model_view_projection,
                              works_in_world_space(&d->setup->stages[d->stage]) ? m.world_normal
                                                                                : m.view_normal};
    known_value value;
    memcpy(value.at, matrices[role - WB_UNIFORM_MODEL], sizeof value.at);
    return value;
}

static known_value vector_value(double x, double y, double z, double w) {
    return (known_value){{{(float)x, (float)y, (float)z, (float)w}}};
}

static known_value channel_size(const wb_interface *stage, uint32_t channel) {
    char name[32];
    snprintf(name, sizeof name, "iChannel%u", channel);
    for (size_t i = 0; i < stage->sampler_count; i++) {
        const wb_texture *texture = &stage->samplers[i].texture;
        if (strcmp(stage->samplers[i].name, name) == 0)
            return vector_value(texture->width, texture->height, 1, 0);
    }
    return vector_value(256, 256, 1, 0);
}

static known_value value_of(const draw *d, wb_uniform_role role, uint32_t element) {
    const wb_scene *scene = &d->setup->scene;
    const float *eye = scene->camera.eye;
    double time = scene->time;
    switch (role) {
    case WB_UNIFORM_UNKNOWN:
    case WB_UNIFORM_MOUSE: return vector_value(0, 0, 0, 0);
    case WB_UNIFORM_RESOLUTION: return vector_value(scene->width, scene->height, 1, 0);
    case WB_UNIFORM_TIME: return vector_value(time, 0, 0, 0);
    case WB_UNIFORM_TIME_STEP: return vector_value(1.0 / FRAME_RATE, 0, 0, 0);
    case WB_UNIFORM_FRAME: return vector_value(round(scene->time * FRAME_RATE), 0, 0, 0);
    case WB_UNIFORM_FRAME_RATE: return vector_value(FRAME_RATE, 0, 0, 0);
    case WB_UNIFORM_DATE: return vector_value(2000, 0, 1, time);
    case WB_UNIFORM_SAMPLE_RATE: return vector_value(44100, 0, 0, 0);
    case WB_UNIFORM_CHANNEL_RESOLUTION: return channel_size(&d->setup->stages[d->stage], element);
    case WB_UNIFORM_JITTER: return vector_value(d->shift.x, d->shift.y, 0, 0);
    case WB_UNIFORM_UV_SCALE: return vector_value(scene->uv_scale, scene->uv_scale, 1, 1);
    case WB_UNIFORM_EYE: return vector_value(eye[0], eye[1], eye[2], 1);
    default: return matrix_value(d, role);
    }
}

/* A name only counts with a fitting type: `float view` is not the view matrix, and a fragment
 * shader's `jitter` is a parameter of its pattern. */
bool wb_is_known(const wb_uniform *uniform, wb_stage stage) {
    if (uniform->role == WB_UNIFORM_JITTER) return stage == WB_VERTEX && uniform->type.rows == 2;
    return uniform->role && (uniform->role >= WB_UNIFORM_MODEL) == (uniform->type.columns > 1);
}

static size_t number_count(wb_type type) {
    return (size_t)type.rows * type.columns * type.count;
}

/* Takes as many numbers as the type holds, those of one element for each, or one for them all. */
static bool parse_value(const char *text, wb_type type, double *numbers) {
    if (strcmp(text, "true") == 0) text = "1";
    if (strcmp(text, "false") == 0) text = "0";
    size_t wanted = number_count(type), count = wb_parse_numbers(text, numbers, wanted);
    for (size_t i = count; count && i < wanted; i++) numbers[i] = numbers[i - count];
    return count == wanted || count == (size_t)type.rows * type.columns ||
           (count == 1 && type.columns == 1);
}

static void known_numbers(const draw *d, const wb_uniform *uniform, double *numbers) {
    for (uint32_t element = 0; element < uniform->type.count; element++) {
        known_value value = value_of(d, uniform->role, element);
        for (uint32_t column = 0; column < uniform->type.columns; column++)
            for (uint32_t row = 0; row < uniform->type.rows; row++)
                *numbers++ = value.at[column][row];
    }
}

static void store_scalar(wb_scalar scalar, double number, char *bytes) {
    float real = (float)number;
    uint32_t whole = (uint32_t)(int64_t)fmax(fmin(number, UINT32_MAX), INT32_MIN);
    if (scalar == WB_DOUBLE) memcpy(bytes, &number, sizeof number);
    if (scalar == WB_FLOAT) memcpy(bytes, &real, sizeof real);
    if (scalar == WB_INT || scalar == WB_UINT) memcpy(bytes, &whole, sizeof whole);
}

static void store(const wb_uniform *uniform, const double *numbers, char *bytes) {
    for (size_t element = 0; element < uniform->type.count; element++)
        for (size_t column = 0; column < uniform->type.columns; column++)
            for (size_t row = 0; row < uniform->type.rows; row++)
                store_scalar(uniform->type.scalar, *numbers++,
                             bytes + uniform->offset + element * uniform->array_stride +
                                 column * uniform->column_stride + row * uniform->row_stride);
}

/* The compiler has checked the name, so what precedes the member's need not be matched. */
static bool is_named(const wb_setup *setup, const char *option, const wb_uniform *uniform) {
    const char *name = wb_flag_value(&setup->flags, option);
    size_t end = name ? strcspn(name, ":") : 0, length = strlen(uniform->name);
    if (!name || end < length) return false;
    const char *member = name + end - length;
    return strncmp(member, uniform->name, length) == 0 && (member == name || member[-1] == '.');
}

void wb_fill_block(const wb_setup *setup, wb_stage stage, const wb_block *block, wb_shift shift,
                   void *bytes) {
    const draw d = {setup, stage, shift};
    for (size_t i = 0; i < block->uniform_count; i++) {
        const wb_uniform *uniform = &block->uniforms[i];
        if (!uniform->used && !is_named(setup, "-fbandlimit-seed=", uniform)) continue;
        bool ours = stage == WB_VERTEX && !setup->scene.vertex_path;
        const char *given =
            ours ? NULL : wb_assigned(&setup->scene.values, block->name, uniform->name);
        double *numbers = wb_alloc(number_count(uniform->type), sizeof *numbers);
        if (given)
            parse_value(given, uniform->type, numbers);
        else if (wb_is_known(uniform, stage))
            known_numbers(&d, uniform, numbers);
        if (stage == WB_FRAGMENT && is_named(setup, "-fbandlimit-time=", uniform))
            numbers[0] += shift.time;
        store(uniform, numbers, bytes);
        free(numbers);
    }
}

static bool check_uniform(const wb_setup *setup, const wb_block *block, const wb_uniform *uniform,
                          wb_error *error) {
    const char *given = wb_assigned(&setup->scene.values, block->name, uniform->name);
    wb_type type = uniform->type;
    size_t count = number_count(type);
    if (!given) return true;
    double *numbers = wb_alloc(count, sizeof *numbers);
    bool valid = parse_value(given, type, numbers);
    free(numbers);
    return valid ||
           wb_fail(error, "the uniform '%s' (%s) takes %zu number%s, not '%s'", uniform->name,
                   wb_name_type(type).text, count, count > 1 ? "s" : "", given);
}

static bool assigns_to_block(const wb_strings *entry, const wb_block *blocks, size_t count,
                             wb_strings *candidates) {
    bool found = false;
    for (size_t b = 0; b < count; b++)
        for (size_t u = 0; u < blocks[b].uniform_count; u++) {
            found |= wb_assigned(entry, blocks[b].name, blocks[b].uniforms[u].name) != NULL;
            const char *index = strchr(blocks[b].uniforms[u].name, '[');
            if (!index || index[1] == '0')
                wb_strings_add(candidates, "%s", blocks[b].uniforms[u].name);
        }
    return found;
}

static bool assigns_to_input(const wb_strings *entry, const wb_varying *inputs, size_t count,
                             wb_strings *candidates) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= wb_assigned(entry, "", inputs[i].name) != NULL;
        found |= assigns_to_input(entry, inputs[i].members, inputs[i].member_count, candidates);
        if (!inputs[i].members) wb_strings_add(candidates, "%s", inputs[i].name);
    }
    return found;
}

/* Whether `entry`, one of "name=value", assigns to something in the stage. Lists all it could. */
static bool is_assignable(const wb_interface *stage, char *entry, wb_strings *candidates) {
    const wb_strings one = {&entry, 1};
    return assigns_to_block(&one, stage->blocks, stage->block_count, candidates) ||
           assigns_to_block(&one, stage->idle_blocks, stage->idle_block_count, candidates) ||
           assigns_to_input(&one, stage->inputs, stage->input_count, candidates);
}

static bool check_name(const wb_setup *setup, char *entry, wb_error *error) {
    wb_strings candidates = {0};
    bool found =
        is_assignable(&setup->stages[WB_FRAGMENT], entry, &candidates) ||
        (setup->scene.vertex_path && is_assignable(&setup->stages[WB_VERTEX], entry, &candidates));
    char *list = wb_strings_join(&candidates, ", ");
    if (!found)
        wb_set_error(error, "%s has no uniform or input '%.*s' to set; it has %s", setup->path,
                     (int)strcspn(entry, "="), entry, *list ? list : "none");
    free(list);
    wb_strings_free(&candidates);
    return found;
}

bool wb_check_uniforms(const wb_setup *setup, wb_error *error) {
    for (size_t i = 0; i < setup->scene.values.count; i++)
        if (!check_name(setup, setup->scene.values.items[i], error)) return false;
    for (wb_stage stage = WB_VERTEX; stage <= WB_FRAGMENT; stage++)
        for (size_t b = 0; b < setup->stages[stage].block_count; b++) {
            const wb_block *block = &setup->stages[stage].blocks[b];
            for (size_t u = 0; u < block->uniform_count; u++)
                if (!check_uniform(setup, block, &block->uniforms[u], error)) return false;
        }
    return true;
}
