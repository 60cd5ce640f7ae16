/* bandlimit compare: one shader against the truth, the plain shader and supersampling. */
#include "commands/commands.h"

#include "commands/job.h"
#include "measure/denoise.h"
#include "measure/flicker.h"
#include "report/figures.h"
#include "report/page.h"
#include "report/sheet.h"
#include "scene/missing.h"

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

static bool print_figures(const wb_job *job, const request *r, const wb_comparison *comparison,
                          wb_error *error) {
    if (!r->json) {
        bool piped = wb_is_piped(r->output) || wb_is_piped(r->html);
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

/* After a failure: if guesses cure it and the shader has no scene file, writes one, and says so. */
static void offer_starter(const wb_job *job, wb_arguments *arguments, wb_error *error) {
    if (job->setup || !job->compiler) return;
    const char *shader = arguments->files.items[0];
    wb_strings *settings = &arguments->settings;
    char *path = wb_scene_file_for(shader, settings);
    wb_strings_add(settings, "--guess");
    wb_strings_add(settings, "1");
    wb_error other;
    wb_setup *setup = wb_file_exists(path) ? NULL
                                           : wb_setup_create(job->compiler, shader,
                                                             &arguments->flags, settings, &other);
    if (setup && setup->guess_count) {
        wb_bytes text = wb_starter_scene(setup);
        if (wb_write_file(path, text.data, text.size, &other))
            wb_set_error(
                &other,
                "Wrote a starter scene of guesses, %s. Run the same command again to use it.",
                path);
        wb_set_error(error, "%.7000s\n%s", error->text, other.text);
        wb_bytes_free(&text);
    }
    wb_setup_destroy(setup);
    free(path);
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    wb_job job = {0};
    wb_gpu_purpose purpose = r->method.no_timing ? WB_GPU_DRAWING : WB_GPU_TIMING;
    bool done = wb_job_open(arguments, purpose, &job, error) && compare(&job, r, error);
    if (!done) offer_starter(&job, arguments, error);
    wb_job_close(&job);
    return done;
}

bool wb_compare_command(int argc, char **argv, wb_error *error) {
    for (int i = 0; i < argc; i++)
        if (strcmp(argv[i], "--apis") == 0) return wb_apis_command(argc, argv, error);
    request r = {0};
    const wb_option_group groups[] = {{"Output", OPTIONS, &r, false},
                                      wb_method_options(&r.method),
                                      wb_denoise_options(&r.method.denoise),
                                      wb_scene_options()};
    const wb_syntax syntax = {
        "compare SHADER [options]",
        "Draws a fragment shader plain, band-limited, supersampled and as the truth, and\n"
        "prints the error and cost of each, and the gain and the lead over supersampling.\n"
        "With --apis it compares the graphics APIs instead: see 'compare --apis --help'.",
        groups,
        WB_COUNT(groups),
        true,
        start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
