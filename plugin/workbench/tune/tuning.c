#include "tune/tuning.h"

#include "tune/search.h"
#include "tune/trial.h"

#include <math.h>
#include <string.h>

enum { MOST_VIEWS = 64, HELD_OUT_VIEWS = 2, MOST_GEOMETRY_SAMPLES = 64 };

static const char *const COST_SOURCES[] = {"time", "model", "radeon", "wave"};
static const char *const GEOMETRIES[WB_GEOMETRIES] = {"plane", "sphere", "hyperboloid"};

const char *wb_cost_source_name(wb_cost_source source) {
    return COST_SOURCES[source];
}

const char *wb_geometry_name(size_t geometry) {
    return GEOMETRIES[geometry];
}

/* ---- Options ---- */

static bool read_cost_source(void *field, const char *text, wb_error *error) {
    int choice = wb_read_choice("time model radeon wave", text, error);
    if (choice >= 0) *(wb_cost_source *)field = (wb_cost_source)choice;
    return choice >= 0;
}

static bool read_budget(void *field, const char *text, wb_error *error) {
    return wb_read_number(field, text, error) &&
           (*(double *)field > 0 || wb_fail(error, "%s is not above 0", text));
}

static bool read_views(void *field, const char *text, wb_error *error) {
    return wb_read_count(field, text, error) &&
           (*(unsigned *)field <= MOST_VIEWS || wb_fail(error, "%s is over %d", text, MOST_VIEWS));
}

#define AT(field) offsetof(wb_tune_request, field)

wb_option_group wb_tune_options(wb_tune_request *request) {
    static const wb_option options[] = {
        {"--budget", "SECONDS", "how long to take in all (120)", read_budget, AT(budget)},
        {"--cpu-time", NULL, "count the budget in CPU time, for a machine that is shared",
         wb_read_switch, AT(cpu_time)},
        {"--candidates", "N", "stop after this many plans, in place of a budget", wb_read_count,
         AT(candidates)},
        {"--cost", "SOURCE",
         "time (default), wave, model (the compiler's) or radeon (Mesa's cycles)", read_cost_source,
         AT(cost)},
        {"--seed", "N", "for the search's random choices (1)", wb_read_count, AT(seed)},
        {"--views", "N", "how many times and cameras to train on (3)", read_views, AT(views)},
        {"--times", "LOW:HIGH", "the times to train on (the 6 seconds from --time)", wb_read_times,
         AT(variety)},
        {"--range", "NAME=LOW:HIGH", "a uniform that varies, such as scale=1:4",
         wb_read_uniform_range, AT(variety)},
        {"--truth-samples", "N", "how many shifted frames each view's truth averages (128)",
         wb_read_count, AT(truth_samples)},
        {0}};
    *request = (wb_tune_request){.budget = 120, .seed = 1, .views = 3, .truth_samples = 128};
    return (wb_option_group){.title = "Search", .options = options, .target = request};
}

/* ---- Stages ---- */

static double read_clock(const wb_tune_request *request) {
    return request->cpu_time ? bl_cpu_seconds() : bl_seconds();
}

double wb_elapsed(const wb_tuning *t) {
    return read_clock(t->request) - t->started;
}

static bool open_devices(wb_tuning *t) {
    wb_cost_source cost = t->request->cost;
    t->gpu = wb_gpu_open(cost == WB_COST_TIME ? WB_GPU_TIMING : WB_GPU_DRAWING, t->error);
    if (t->gpu && cost == WB_COST_RADEON) t->radeon = wb_gpu_open(WB_GPU_RADEON, t->error);
    if (!t->gpu || (cost == WB_COST_RADEON && !t->radeon)) return false;
    t->training.renderer = wb_renderer_create(t->gpu, t->training.setup, t->error);
    t->held_out = t->training;
    return t->training.renderer != NULL;
}

static bool add_view(wb_tuning *t, wb_set *set, unsigned number, unsigned samples) {
    if (bl_is_interrupted()) return wb_fail(t->error, "interrupted before the search began");
    return wb_set_add_view(set, &t->request->variety, number, samples, t->error);
}

static bool find_views(wb_tuning *t) {
    const wb_tune_request *r = t->request;
    bool found = add_view(t, &t->held_out, 0, r->truth_samples);
    for (unsigned number = 1; found && number < r->views + HELD_OUT_VIEWS; number++)
        found =
            add_view(t, number <= r->views ? &t->training : &t->held_out, number, r->truth_samples);
    if (!found || (t->training.count && t->held_out.count)) return found;
    return wb_fail(t->error,
                   "%s: there is nothing to measure: no pixel is wholly covered by a finite "
                   "colour. Check the scene and the uniforms with 'bandlimit render'",
                   t->training.setup->path);
}

static bool open_geometry(wb_tuning *t, size_t geometry, const wb_strings *given) {
    const wb_setup *home = t->training.setup;
    wb_set *set = &t->geometries[geometry];
    unsigned samples = t->request->truth_samples;
    if (strcmp(wb_scene_name(&home->scene), GEOMETRIES[geometry]) == 0) {
        *set = (wb_set){.setup = t->training.setup, .renderer = t->training.renderer};
        return add_view(t, set, 0, samples);
    }
    wb_strings settings = {0};
    wb_strings_extend(&settings, given);
    wb_strings_add(&settings, "--scene");
    wb_strings_add(&settings, "%s", GEOMETRIES[geometry]);
    set->setup = wb_setup_create(home->compiler, home->path, &home->flags, &settings, t->error);
    wb_strings_free(&settings);
    if (set->setup) set->renderer = wb_renderer_create(t->gpu, set->setup, t->error);
    return set->renderer &&
           add_view(t, set, 0, samples < MOST_GEOMETRY_SAMPLES ? samples : MOST_GEOMETRY_SAMPLES);
}

/* The user's own camera, vertex shader or mesh would mean nothing on another geometry. */
static bool open_geometries(wb_tuning *t, const wb_strings *settings) {
    const wb_scene *scene = &t->training.setup->scene;
    bool is_standard = scene->shape == WB_SHAPE_PLANE || scene->shape == WB_SHAPE_SPHERE ||
                       scene->shape == WB_SHAPE_HYPERBOLOID;
    if (t->request->one_geometry || !is_standard || scene->free_camera || scene->vertex_path)
        return true;
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        if (!open_geometry(t, i, settings)) return false;
    return true;
}

static bool read_flags(wb_tuning *t, const wb_strings *flags) {
    const char *mode = wb_flag_value(flags, "-fbandlimit=");
    t->max_cost = wb_flag_number(flags, "-fbandlimit-max-cost=", INFINITY);
    if (wb_flag_value(flags, "-fbandlimit-plan="))
        return wb_fail(t->error, "to go on from an earlier plan, give it with --from");
    return !mode || strcmp(mode, "auto") == 0 ||
           wb_fail(t->error, "-fbandlimit=%s leaves nothing to tune", mode);
}

static bool search(wb_tuning *t) {
    char *label = wb_format("Tuning %s", t->training.setup->path);
    wb_progress progress = wb_progress_begin(label);
    bool done = wb_sow(t, &progress) && wb_evolve(t, &progress) && wb_hold_finals(t);
    wb_progress_end(&progress);
    free(label);
    return done;
}

bool wb_tune(bl_compiler *compiler, const char *path, const wb_strings *flags,
             const wb_strings *settings, const wb_tune_request *request, wb_tuning *t,
             wb_error *error) {
    *t = (wb_tuning){.request = request, .started = read_clock(request), .error = error};
    t->random = request->seed * 0x9E3779B97F4A7C15u;
    wb_strings all_settings = {0};
    wb_variety_settings(&request->variety, &all_settings);
    wb_strings_extend(&all_settings, settings);
    if (read_flags(t, flags))
        t->training.setup = wb_setup_create(compiler, path, flags, &all_settings, error);
    bool ready =
        t->training.setup && open_devices(t) && find_views(t) && open_geometries(t, &all_settings);
    wb_strings_free(&all_settings);
    t->spent.truth = wb_elapsed(t);
    bool done = ready && wb_begin_trials(t) && search(t);
    t->spent.total = wb_elapsed(t);
    return done;
}

static void free_candidate(wb_candidate *c) {
    wb_release_program(c);
    wb_genome_free(&c->genome);
    wb_bytes_free(&c->spirv);
}

static void close_set(wb_set *set, bool owns_setup) {
    wb_set_free(set);
    if (!owns_setup) return;
    wb_renderer_destroy(set->renderer);
    wb_setup_destroy(set->setup);
}

void wb_tuning_free(wb_tuning *t) {
    for (size_t i = 0; i < t->all.count; i++) {
        free_candidate(t->all.items[i]);
        free(t->all.items[i]);
    }
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) free_candidate(&t->rivals[k]);
    free(t->all.items);
    free(t->seeds.items);
    free(t->front.items);
    wb_strings_free(&t->rule_flags);
    json_decref(t->seen);
    wb_genetics_free(&t->genetics);
    if (t->options) bl_options_destroy(t->options);
    for (size_t i = 0; i < WB_GEOMETRIES; i++)
        close_set(&t->geometries[i], t->geometries[i].setup != t->training.setup);
    close_set(&t->held_out, false);
    close_set(&t->training, true);
    wb_gpu_close(t->radeon);
    wb_gpu_close(t->gpu);
    *t = (wb_tuning){0};
}
