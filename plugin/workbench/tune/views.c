#include "tune/views.h"

#include "measure/metrics.h"
#include "measure/truth.h"
#include "measure/wave.h"

#include <cglm/cglm.h>
#include <math.h>
#include <string.h>

static const double USUAL_SECONDS = 6, MOST_ZOOM = 1.25, MOST_ORBIT = 0.5;

/* ---- Ranges ---- */

static bool parse_range(const char *text, wb_range *range) {
    const char *colon = strchr(text, ':');
    if (!colon) return false;
    char *low = wb_format("%.*s", (int)(colon - text), text);
    range->count = wb_parse_numbers(low, range->low, WB_LONGEST_RANGE);
    free(low);
    return range->count &&
           wb_parse_numbers(colon + 1, range->high, WB_LONGEST_RANGE) == range->count;
}

bool wb_read_times(void *field, const char *text, wb_error *error) {
    wb_range *times = &((wb_variety *)field)->times;
    return (parse_range(text, times) && times->count == 1) ||
           wb_fail(error, "'%s' is not a range such as 0:10", text);
}

bool wb_read_uniform_range(void *field, const char *text, wb_error *error) {
    wb_variety *variety = field;
    const char *equals = strchr(text, '=');
    wb_range range = {0};
    if (!equals || equals == text || !parse_range(equals + 1, &range))
        return wb_fail(error, "'%s' is not a range such as scale=1:4 or tint=0,0,0:1,1,1", text);
    range.name = wb_format("%.*s", (int)(equals - text), text);
    *WB_APPEND(variety->uniforms, variety->uniform_count) = range;
    return true;
}

void wb_variety_free(wb_variety *variety) {
    for (size_t i = 0; i < variety->uniform_count; i++) free(variety->uniforms[i].name);
    free(variety->uniforms);
    *variety = (wb_variety){0};
}

/* From 0 to 1. Each axis steps by the fraction of another square root, which keeps any run of
 * views evenly spread and the axes unrelated. */
static double spread(unsigned number, size_t axis) {
    static const double roots[] = {2, 7, 13, 19, 29, 44, 58, 71, 11, 21, 31, 41};
    return fmod(0.5 + number * sqrt(roots[axis % WB_COUNT(roots)]), 1);
}

static void add_value(wb_strings *values, const wb_range *range, unsigned number, size_t axis) {
    wb_strings numbers = {0};
    for (size_t i = 0; i < range->count; i++) {
        double along = spread(number, axis + i);
        wb_strings_add(&numbers, "%.9g", range->low[i] * (1 - along) + range->high[i] * along);
    }
    char *list = wb_strings_join(&numbers, ",");
    wb_strings_add(values, "%s=%s", range->name, list);
    free(list);
    wb_strings_free(&numbers);
}

void wb_variety_settings(const wb_variety *variety, wb_strings *settings) {
    for (size_t i = 0; i < variety->uniform_count; i++) {
        wb_strings_add(settings, "--set");
        add_value(settings, &variety->uniforms[i], 0, 0);
    }
}

/* ---- Views ---- */

enum { TIME_AXIS, ZOOM_AXIS, ORBIT_AXIS, FIRST_UNIFORM_AXIS };

/* A fixed view has no camera to move. It turns with time, and scaling its texture coordinates
 * stands for a change of distance. */
static void move_camera(wb_scene *scene, unsigned number) {
    double zoom = pow(MOST_ZOOM, 2 * spread(number, ZOOM_AXIS) - 1);
    if (!scene->free_camera && !scene->vertex_path && scene->shape <= WB_SHAPE_SPHERE) {
        scene->uv_scale *= zoom;
        return;
    }
    vec3 arm;
    glm_vec3_sub(scene->camera.eye, scene->camera.target, arm);
    glm_vec3_rotate(arm, (float)(MOST_ORBIT * (2 * spread(number, ORBIT_AXIS) - 1)),
                    scene->camera.up);
    glm_vec3_scale(arm, (float)zoom, arm);
    glm_vec3_add(scene->camera.target, arm, scene->camera.eye);
}

static wb_scene vary(const wb_scene *given, const wb_variety *variety, unsigned number) {
    wb_scene scene = *given;
    scene.values = (wb_strings){0};
    wb_strings_extend(&scene.values, &given->values);
    if (number == 0) return scene;
    const wb_range *times = &variety->times;
    double start = times->count ? times->low[0] : given->time;
    double end = times->count ? times->high[0] : given->time + USUAL_SECONDS;
    scene.time = start + (end - start) * spread(number, TIME_AXIS);
    move_camera(&scene, number);
    size_t axis = FIRST_UNIFORM_AXIS;
    for (size_t i = 0; i < variety->uniform_count; axis += variety->uniforms[i++].count)
        add_value(&scene.values, &variety->uniforms[i], number, axis);
    return scene;
}

bool wb_set_add_view(wb_set *set, const wb_variety *variety, unsigned number,
                     unsigned truth_samples, wb_error *error) {
    const wb_scene given = set->setup->scene;
    wb_view view = {.scene = vary(&given, variety, number)};
    wb_truth truth = {0};
    set->setup->scene = view.scene;
    bool found = wb_find_truth(set->renderer, truth_samples, &truth, error);
    set->setup->scene = given;
    view.truth = truth.image;
    view.key = truth.key;
    if (found && wb_count_measured(&view.truth)) {
        *WB_APPEND(set->views, set->count) = view;
    } else {
        wb_strings_free(&view.scene.values);
        wb_image_free(&view.truth);
    }
    return found;
}

void wb_set_free(wb_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        wb_strings_free(&set->views[i].scene.values);
        wb_image_free(&set->views[i].truth);
    }
    free(set->views);
    set->views = NULL;
    set->count = 0;
}

bool wb_judge_view(const wb_set *set, size_t view, wb_program *program, wb_target target,
                   wb_verdict *verdict, wb_error *error) {
    const wb_scene given = set->setup->scene;
    const wb_image *truth = &set->views[view].truth;
    wb_image picture;
    set->setup->scene = set->views[view].scene;
    bool drawn = wb_render(program, target, &picture, error);
    set->setup->scene = given;
    if (!drawn) return false;
    verdict->error = wb_rms_error(&picture, truth);
    verdict->nan_pixels = target == WB_TARGET_FLOAT ? wb_count_nans(&picture, truth) : 0;
    wb_image_free(&picture);
    return true;
}

bool wb_count_view(const wb_set *set, const wb_bytes *spirv, double *operations, wb_error *error) {
    const wb_scene given = set->setup->scene;
    set->setup->scene = set->views->scene;
    bool counted = wb_measure_waves(set->renderer, set->views->key, spirv, operations, error);
    set->setup->scene = given;
    return counted;
}

bool wb_judge_set(const wb_set *set, wb_program *program, wb_target target, wb_verdict *verdict,
                  wb_error *error) {
    *verdict = (wb_verdict){0};
    for (size_t i = 0; i < set->count; i++) {
        wb_verdict one;
        if (!wb_judge_view(set, i, program, target, &one, error)) return false;
        verdict->error = hypot(verdict->error, one.error / sqrt((double)set->count));
        verdict->nan_pixels += one.nan_pixels;
    }
    return true;
}
