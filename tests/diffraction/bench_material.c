/* The error and the frame time of one sample of samples/diffraction: unfiltered, on the fast path,
 * on the fast path through the default compiler, and fully evaluated. The truth is the unfiltered
 * material, averaged over shifts of the camera. */
#include "commands/job.h"
#include "measure/metrics.h"
#include "measure/timing.h"
#include "measure/truth.h"

#include <stdio.h>

enum { UNFILTERED, FAST, COMPILED, FULL, VARIANTS };

static const struct {
    const char *name, *flags[3];
} VARIANT[VARIANTS] = {{"unfiltered", {"-fbandlimit=off", "-DUNFILTERED"}},
                       {"fast", {"-fbandlimit=off"}},
                       {"fast, by blslc", {NULL}},
                       {"full", {"-fbandlimit=off", "-DFULL"}}};

static const wb_option OPTIONS[] = {
    {"--truth-samples", "N", "how many shifted frames the truth averages (2048)", wb_read_count, 0},
    {0}};

typedef struct trial {
    wb_truth truth;
    wb_program *programs[VARIANTS];
    wb_image pictures[VARIANTS];
    double seconds[VARIANTS];
} trial;

static bool find_truth(const wb_arguments *given, unsigned samples, wb_truth *truth,
                       wb_error *error) {
    wb_arguments arguments = {.settings = given->settings, .files = given->files};
    wb_strings_add(&arguments.flags, "-DUNFILTERED");
    wb_job job = {0};
    bool ok = wb_job_open(&arguments, WB_GPU_DRAWING, &job, error) &&
              wb_find_truth(job.renderer, samples, truth, error);
    wb_job_close(&job);
    wb_strings_free(&arguments.flags);
    return ok;
}

static bool draw(const wb_job *job, trial *t, wb_error *error) {
    for (int v = 0; v < VARIANTS; v++) {
        wb_bytes spirv;
        if (!wb_take_code(wb_setup_compile(job->setup, VARIANT[v].flags, error), &spirv))
            return false;
        t->programs[v] = wb_program_create(job->renderer, &spirv);
        wb_bytes_free(&spirv);
        if (!wb_render(t->programs[v], WB_TARGET_FLOAT, &t->pictures[v], error)) return false;
    }
    /* The full evaluation takes seconds on a software rasterizer. */
    return wb_time_programs(t->programs, FULL, WB_TIMING_ROUNDS, t->seconds, error) &&
           wb_time_programs(t->programs + FULL, 1, 1, t->seconds + FULL, error);
}

static void report(trial *t) {
    for (int v = 0; v < VARIANTS; v++)
        printf("%-15s error %.4f, %9.2f ms\n", VARIANT[v].name,
               wb_rms_error(&t->pictures[v], &t->truth.image), 1000.0 * t->seconds[v]);
    for (size_t i = 0; i < wb_pixel_count(&t->truth.image); i++)
        t->pictures[FULL].pixels[4 * i + 3] = t->truth.image.pixels[4 * i + 3];
    printf("fast against full: RMS difference %.4f, %.0f times faster\n",
           wb_rms_error(&t->pictures[FAST], &t->pictures[FULL]),
           t->seconds[FULL] / t->seconds[FAST]);
}

static bool measure(void *samples, wb_arguments *arguments, wb_error *error) {
    trial t = {0};
    wb_job job = {0};
    bool ok = find_truth(arguments, *(unsigned *)samples, &t.truth, error) &&
              wb_job_open(arguments, WB_GPU_DRAWING, &job, error) && draw(&job, &t, error);
    if (ok) report(&t);
    for (int v = 0; v < VARIANTS; v++) {
        wb_program_destroy(t.programs[v]);
        wb_image_free(&t.pictures[v]);
    }
    wb_image_free(&t.truth.image);
    wb_job_close(&job);
    return ok;
}

int main(int argc, char **argv) {
    unsigned samples = WB_TRUTH_SAMPLES;
    const wb_option_group groups[] = {{"Method", OPTIONS, &samples, false}, wb_scene_options()};
    const wb_syntax syntax = {"SAMPLE.frag [options]",
                              "Measures a diffraction sample.",
                              groups,
                              WB_COUNT(groups),
                              false,
                              measure};
    wb_error error;
    bool ok = wb_run_command(&syntax, &samples, argc - 1, argv + 1, &error);
    if (!ok) fprintf(stderr, "%s\n", error.text);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
