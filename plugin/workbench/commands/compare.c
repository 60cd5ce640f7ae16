/* bandlimit compare: one shader against the truth, the plain shader and supersampling. */
#include "commands/commands.h"

#include "commands/job.h"
#include "measure/denoise.h"
#include "measure/flicker.h"
#include "report/figures.h"
#include "report/page.h"
#include "report/sheet.h"

#include <string.h>

typedef struct request {
    const char *output, *html;
    bool json, no_flicker;
    wb_method method;
} request;

static const wb_option OPTIONS[] = {
    {"-o", "FILE", "the pictures side by side (SHADER-compare.png; none with --json or --html)",
     wb_read_text, offsetof(request, output)},
    {"--html", "FILE", "a web page with the pictures, figures, report and emitted code",
     wb_read_text, offsetof(request, html)},
    {"--json", NULL, "print the figures as JSON", wb_read_switch, offsetof(request, json)},
    {"--no-flicker", NULL, "leave out the flicker, which needs two more frames of truth",
     wb_read_switch, offsetof(request, no_flicker)},
    {0}};

static bool is_piped(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool print_figures(const wb_job *job, const request *r, const wb_comparison *comparison,
                          wb_error *error) {
    if (!r->json) {
        bool piped = is_piped(r->output) || is_piped(r->html);
        wb_print_comparison(piped ? stderr : stdout, job->renderer, comparison);
        return true;
    }
    json_t *report = wb_report_json(job->gpu, &r->method);
    json_object_update_new(report, wb_comparison_json(job->setup, comparison));
    return wb_json_save("-", report, error);
}

static bool save_pictures(const wb_job *job, const request *r, const wb_comparison *comparison,
                          wb_error *error) {
    if (r->html && !wb_save_page(r->html, job->renderer, &r->method, comparison, error))
        return false;
    if (r->output) return wb_save_sheet(r->output, comparison, error);
    if (r->json || r->html) return true;
    char *stem = wb_path_stem(job->setup->path), *path = wb_format("%s-compare.png", stem);
    bool saved = wb_save_sheet(path, comparison, error);
    if (saved) printf("Wrote %s\n", path);
    free(path);
    free(stem);
    return saved;
}

static bool compare(const wb_job *job, request *r, wb_error *error) {
    r->method.all_rivals = true;
    r->method.flicker = !r->no_flicker;
    r->method.pictures = r->output || r->html || !r->json;
    wb_comparison comparison;
    bool done =
        wb_compare(job->renderer, &job->ours, &r->method, &comparison, error) &&
        wb_measure_flicker(job->setup, job->renderer, &job->ours, &r->method, &comparison, error) &&
        print_figures(job, r, &comparison, error) && save_pictures(job, r, &comparison, error);
    wb_comparison_free(&comparison);
    return done;
}

bool wb_compare_command(int argc, char **argv, wb_error *error) {
    for (int i = 0; i < argc; i++)
        if (strcmp(argv[i], "--apis") == 0) return wb_apis_command(argc, argv, error);
    request r = {0};
    wb_strings settings = {0};
    const wb_option_group groups[] = {{"Output", OPTIONS, &r, NULL},
                                      wb_method_options(&r.method),
                                      wb_denoise_options(&r.method.denoise),
                                      wb_scene_options(&settings)};
    const wb_syntax syntax = {
        "compare SHADER [options]",
        "Draws a fragment shader plain, band-limited, supersampled and as the truth, and\n"
        "prints the error and cost of each, and the gain over supersampling.\n"
        "With --apis it compares the graphics APIs instead: see 'compare --apis --help'.",
        groups, WB_COUNT(groups), true};
    wb_arguments arguments;
    wb_job job = {0};
    bool done = wb_parse_arguments(&syntax, argc, argv, &arguments, error);
    if (done && !arguments.helped) {
        wb_gpu_purpose purpose = r.method.no_timing ? WB_GPU_DRAWING : WB_GPU_TIMING;
        done = wb_job_open(&arguments, &settings, purpose, &job, error) && compare(&job, &r, error);
    }
    wb_job_close(&job);
    wb_arguments_free(&arguments);
    wb_strings_free(&settings);
    wb_strings_free(&r.method.against);
    return done;
}
