/* bandlimit tune: searches one shader's plans, and saves the best as a plan file. */
#include "commands/commands.h"

#include "platform/process.h"
#include "tune/results.h"

#include <limits.h>
#include <string.h>

typedef struct request {
    const char *output, *plot;
    wb_tune_request search;
    const wb_arguments *arguments;
} request;

static const wb_option OPTIONS[] = {
    {"-o", "FILE", "the plan file (SHADER.plan.json, in this folder)", wb_read_text,
     offsetof(request, output)},
    {"--plot", "FILE", "a plot of the front, as PNG or SVG", wb_read_text, offsetof(request, plot)},
    {"--from", "FILE", "an earlier plan to go on from, even if the shader has changed",
     wb_read_text, offsetof(request, search.earlier)},
    {"--one-geometry", NULL, "keep points that are worse than plain on the other geometries",
     wb_read_switch, offsetof(request, search.one_geometry)},
    {0}};

/* Finds a mistyped folder before the search, not after it. */
static bool check_destination(const char *path, wb_error *error) {
    if (!path || wb_is_piped(path)) return true;
    char *folder = wb_path_beside(path, ".");
    bool exists = wb_file_exists(folder) ||
                  wb_fail(error, "cannot write '%s': there is no such folder", path);
    free(folder);
    return exists;
}

static bool check_earlier_plan(const char *path, wb_error *error) {
    json_t *plan = path ? wb_json_load(path, "plan", INT_MAX, error) : NULL;
    bool sound = !path || json_array_size(json_object_get(plan, "points"));
    if (plan && !sound) wb_set_error(error, "%s: this is not a plan: it has no points", path);
    json_decref(plan);
    return sound;
}

static bool report(const request *r, const char *output, wb_tuning *tuning, wb_error *error) {
    FILE *out = wb_is_piped(output) || wb_is_piped(r->plot) ? stderr : stdout;
    if (!wb_save_plan(output, tuning, error)) return false;
    wb_print_front(out, tuning);
    if (bl_is_interrupted()) fputs("The search was interrupted.\n", out);
    if (!wb_is_piped(output)) fprintf(out, "Wrote %s\n", output);
    return !r->plot || wb_save_front_plot(r->plot, tuning, error);
}

static bool tune(request *r, const char *output, wb_error *error) {
    if (!check_destination(output, error) || !check_destination(r->plot, error) ||
        !check_earlier_plan(r->search.earlier, error))
        return false;
    bl_compiler *compiler = bl_compiler_create();
    wb_tuning tuning;
    bl_catch_interrupts();
    bool done = wb_tune(compiler, r->arguments->files.items[0], &r->arguments->flags,
                        &r->arguments->settings, &r->search, &tuning, error) &&
                report(r, output, &tuning, error);
    wb_tuning_free(&tuning);
    if (compiler) bl_compiler_destroy(compiler);
    return done;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    r->arguments = arguments;
    if (!wb_expect_one_file(r->arguments, "shader", error)) return false;
    char *stem = wb_path_stem(r->arguments->files.items[0]);
    char *usual = wb_format("%s.plan.json", stem);
    bool done = tune(r, r->output ? r->output : usual, error);
    free(usual);
    free(stem);
    return done;
}

bool wb_tune_command(int argc, char **argv, wb_error *error) {
    request r = {0};
    const wb_option_group groups[] = {
        {"Plan", OPTIONS, &r, false}, wb_tune_options(&r.search), wb_scene_options()};
    const wb_syntax syntax = {
        "tune SHADER [options]",
        "Searches for the rules that give a fragment shader the least error at each cost, and\n"
        "writes them as a plan for blslc -fbandlimit-plan. Ctrl-C keeps the best so far.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    bool done = wb_run_command(&syntax, &r, argc, argv, error);
    wb_variety_free(&r.search.variety);
    return done;
}
