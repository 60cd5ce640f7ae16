/* bandlimit tune: searches one shader's plans, and saves the best as a plan file. */
#include "commands/commands.h"

#include "support/interrupt.h"
#include "tune/results.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct request {
    const char *output, *plot;
    wb_tune_request search;
    wb_strings settings;
    wb_arguments arguments;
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

static bool is_piped(const char *path) {
    return path && strcmp(path, "-") == 0;
}

/* Finds a mistyped folder before the search, not after it. */
static bool check_destination(const char *path, wb_error *error) {
    if (!path || is_piped(path) || access(path, W_OK) == 0) return true;
    char *folder = wb_path_beside(path, ".");
    bool writable =
        access(folder, W_OK) == 0 || wb_fail(error, "cannot write '%s': %s", path, strerror(errno));
    free(folder);
    return writable;
}

static bool check_earlier_plan(const char *path, wb_error *error) {
    json_t *plan = path ? wb_json_load(path, "plan", INT_MAX, error) : NULL;
    bool sound = !path || json_array_size(json_object_get(plan, "points"));
    if (plan && !sound) wb_set_error(error, "%s: this is not a plan: it has no points", path);
    json_decref(plan);
    return sound;
}

static bool report(const request *r, const char *output, wb_tuning *tuning, wb_error *error) {
    FILE *out = is_piped(output) || is_piped(r->plot) ? stderr : stdout;
    if (!wb_save_plan(output, tuning, error)) return false;
    wb_print_front(out, tuning);
    if (*r->search.interrupted) fputs("The search was interrupted.\n", out);
    if (!is_piped(output)) fprintf(out, "Wrote %s\n", output);
    return !r->plot || wb_save_front_plot(r->plot, tuning, error);
}

static bool tune(request *r, const char *output, wb_error *error) {
    if (!check_destination(output, error) || !check_destination(r->plot, error) ||
        !check_earlier_plan(r->search.earlier, error))
        return false;
    bl_compiler *compiler = bl_compiler_create();
    wb_tuning tuning;
    r->search.interrupted = wb_catch_interrupts();
    bool done = wb_tune(compiler, r->arguments.files.items[0], &r->arguments.flags, &r->settings,
                        &r->search, &tuning, error) &&
                report(r, output, &tuning, error);
    wb_tuning_free(&tuning);
    if (compiler) bl_compiler_destroy(compiler);
    return done;
}

static bool run(request *r, wb_error *error) {
    if (!wb_expect_one_file(&r->arguments, "shader", error)) return false;
    char *stem = wb_path_stem(r->arguments.files.items[0]);
    char *usual = wb_format("%s.plan.json", stem);
    bool done = tune(r, r->output ? r->output : usual, error);
    free(usual);
    free(stem);
    return done;
}

bool wb_tune_command(int argc, char **argv, wb_error *error) {
    request r = {0};
    const wb_option_group groups[] = {
        {"Plan", OPTIONS, &r, NULL}, wb_tune_options(&r.search), wb_scene_options(&r.settings)};
    const wb_syntax syntax = {
        "tune SHADER [options]",
        "Searches for the rules that give a fragment shader the least error at each cost, and\n"
        "writes them as a plan for blslc -fbandlimit-plan. Ctrl-C keeps the best so far.",
        groups, WB_COUNT(groups), true};
    bool done = wb_parse_arguments(&syntax, argc, argv, &r.arguments, error) &&
                (r.arguments.helped || run(&r, error));
    wb_variety_free(&r.search.variety);
    wb_arguments_free(&r.arguments);
    wb_strings_free(&r.settings);
    return done;
}
