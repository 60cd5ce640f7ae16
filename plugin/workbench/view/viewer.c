/* A reload builds a whole new preview, and it replaces the old one only once it has drawn. So
 * whatever goes wrong, the last good version stays on the screen, and stays live. */
#include "view/viewer.h"

#include "measure/metrics.h"
#include "support/progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A failure may be fixed in a file that is not watched, such as an include that is still missing.
 */
#define RETRY_SECONDS 0.5
#define TIMING_SECONDS 0.4
enum { TIMINGS_AT_REST = 4 };

const char *const WB_SOURCE_NAMES[WB_SOURCE_COUNT] = {"plain", "band-limited", "supersampled",
                                                      "truth"};
const char *const WB_QUALITIES[3] = {"fast", "balanced", "best"};

static void watch_inputs(wb_viewer *v, const wb_setup *setup) {
    for (size_t i = 0; i < setup->dependencies.count; i++)
        wb_watch(&v->watcher, setup->dependencies.items[i]);
    const char *plan = wb_flag_value(&setup->flags, "-fbandlimit-plan=");
    if (plan) wb_watch(&v->watcher, plan);
    if (setup->scene.mesh_path) wb_watch(&v->watcher, setup->scene.mesh_path);
    for (size_t i = 0; i < setup->scene.textures.count; i++) {
        wb_strings files = wb_split(strchr(setup->scene.textures.items[i], '=') + 1, ",");
        for (size_t f = 0; f < files.count; f++) wb_watch(&v->watcher, files.items[f]);
        wb_strings_free(&files);
    }
}

static wb_setup *create_setup(const wb_viewer *v, wb_error *error) {
    const wb_choices *c = &v->choices;
    wb_strings flags = {0}, settings = {0};
    wb_strings_extend(&flags, v->flags);
    wb_strings_add(&flags, "-fbandlimit-quality=%s", WB_QUALITIES[c->quality]);
    wb_strings_add(&flags, "-fbandlimit-sigma=%g", c->sigma);
    wb_strings_extend(&settings, v->settings);
    if (c->orbiting) {
        wb_strings_add(&settings, "--eye");
        wb_strings_add(&settings, "%.9g,%.9g,%.9g", c->eye[0], c->eye[1], c->eye[2]);
    }
    wb_setup *setup = wb_setup_create(v->compiler, v->path, &flags, &settings, error);
    wb_strings_free(&settings);
    wb_strings_free(&flags);
    return setup;
}

/* A later entry wins, so only a run of changes to one name needs to share an entry. */
static void assign(wb_strings *values, const char *entry) {
    size_t length = strcspn(entry, "=") + 1;
    if (values->count && strncmp(values->items[values->count - 1], entry, length) == 0) {
        free(values->items[values->count - 1]);
        values->items[values->count - 1] = wb_format("%s", entry);
    } else {
        wb_strings_add(values, "%s", entry);
    }
}

static void apply_choices(const wb_viewer *v, wb_preview *preview) {
    wb_scene *scene = &preview->setup->scene;
    scene->width = (uint32_t)v->size.x;
    scene->height = (uint32_t)v->size.y;
    scene->time = v->choices.time;
    if (v->choices.orbiting) memcpy(scene->camera.eye, v->choices.eye, sizeof v->choices.eye);
    wb_preview_set_rival(preview, 2u << v->choices.rival);
}

/* Values from the window join after the setup's checks, since an edit may remove their uniforms. */
static wb_preview *load(wb_viewer *v, wb_error *error) {
    wb_setup *setup = create_setup(v, error);
    if (setup) watch_inputs(v, setup);
    wb_preview *preview = wb_preview_create(v->gpu, setup, error);
    if (!preview) return NULL;
    wb_strings_extend(&preview->setup->scene.values, &v->choices.values);
    apply_choices(v, preview);
    if (wb_preview_draw(preview, WB_OURS, error)) return preview;
    wb_preview_destroy(preview);
    return NULL;
}

static bool report(wb_viewer *v, const wb_error *problem) {
    if (strcmp(problem->text, v->problem.text) == 0) return false;
    fprintf(stderr, "bandlimit: error: %s\n", problem->text);
    v->problem = *problem;
    return true;
}

static void expire_sides(wb_viewer *v) {
    v->sides[WB_LEFT].current = v->sides[WB_RIGHT].current = false;
    v->timings_owed = TIMINGS_AT_REST;
}

bool wb_viewer_reload(wb_viewer *v) {
    bool retry = *v->problem.text && bl_seconds() - v->tried_at > RETRY_SECONDS;
    if (!wb_watcher_poll(&v->watcher) && !v->needs_reload && !retry) return false;
    wb_error error;
    wb_preview *preview = load(v, &error);
    v->needs_reload = false;
    v->tried_at = v->timed_at = bl_seconds();
    if (!preview) return report(v, &error);
    wb_preview_destroy(v->preview);
    v->preview = preview;
    *v->problem.text = '\0';
    expire_sides(v);
    return true;
}

void wb_viewer_expire(wb_viewer *v) {
    expire_sides(v);
    if (!v->preview) return;
    apply_choices(v, v->preview);
    wb_preview_expire(v->preview);
}

void wb_viewer_set_value(wb_viewer *v, const char *name, const double *numbers, size_t count) {
    wb_strings parts = {0};
    for (size_t i = 0; i < count; i++) wb_strings_add(&parts, "%.10g", numbers[i]);
    char *list = wb_strings_join(&parts, ","), *entry = wb_format("%s=%s", name, list);
    assign(&v->choices.values, entry);
    assign(&v->preview->setup->scene.values, entry);
    free(entry);
    free(list);
    wb_strings_free(&parts);
    wb_viewer_expire(v);
}

static void upload(wb_side *side, const wb_image *picture) {
    uint8_t *rgba = wb_alloc(wb_pixel_count(picture), 4);
    for (size_t i = 0; i < 4 * wb_pixel_count(picture); i++)
        rgba[i] = i % 4 == 3 ? UINT8_MAX : wb_to_byte(picture->pixels[i]);
    wb_window_upload(&side->texture, picture->width, picture->height, rgba);
    free(rgba);
}

static void upload_error_map(wb_side *side, const wb_preview *p) {
    const wb_image *picture = &p->pictures[side->source], *truth = &p->pictures[WB_TRUTH];
    wb_image map = wb_error_map(picture, truth);
    side->error = wb_rms_error(picture, truth);
    upload(side, &map);
    wb_image_free(&map);
}

void wb_viewer_draw(wb_viewer *v, int which) {
    wb_side *side = &v->sides[which];
    wb_preview *p = v->preview;
    if (!p || side->current) return;
    wb_source source = (wb_source)side->source;
    bool mapped = v->choices.error_maps && source != WB_TRUTH;
    wb_error error;
    bool drawn =
        wb_preview_draw(p, source, &error) && (!mapped || wb_preview_draw(p, WB_TRUTH, &error));
    side->current = !drawn || p->current[mapped ? WB_TRUTH : source];
    side->error = NAN;
    if (!drawn)
        report(v, &error);
    else if (mapped)
        upload_error_map(side, p);
    else
        upload(side, &p->pictures[source]);
}

bool wb_viewer_time(wb_viewer *v) {
    if (!v->preview || !v->timings_owed || bl_seconds() - v->timed_at < TIMING_SECONDS)
        return false;
    wb_error error;
    for (int source = WB_PLAIN; source < WB_TRUTH; source++) {
        bool shown = source == v->sides[WB_LEFT].source || source == v->sides[WB_RIGHT].source;
        if ((shown || source == WB_PLAIN) &&
            !wb_preview_time(v->preview, (wb_source)source, &error))
            report(v, &error);
    }
    v->timings_owed--;
    v->timed_at = bl_seconds();
    return true;
}
