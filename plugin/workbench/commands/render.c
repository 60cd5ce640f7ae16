/* bandlimit render: one picture of a shader. */
#include "commands/commands.h"

#include "commands/job.h"
#include "measure/rival.h"
#include "measure/truth.h"

#include <stdio.h>

typedef struct request {
    const char *output;
    bool plain, truth;
    unsigned rival, truth_samples;
} request;

enum { MOST_RIVAL_SAMPLES = 256 };

static const wb_option OPTIONS[] = {
    {"-o", "FILE", "a PNG, or unclamped floats if it ends in .pfm (SHADER.png, in this folder)",
     wb_read_text, offsetof(request, output)},
    {"--plain", NULL, "draw the shader as glslc -O compiles it", wb_read_switch,
     offsetof(request, plain)},
    {"--rival", "N", "draw it supersampled by an unrolled loop of N", wb_read_count,
     offsetof(request, rival)},
    {"--truth", NULL, "draw the truth", wb_read_switch, offsetof(request, truth)},
    {"--truth-samples", "N", "how many shifted frames the truth averages (2048)", wb_read_count,
     offsetof(request, truth_samples)},
    {0}};

static bool check_request(const request *r, wb_error *error) {
    if (r->plain + r->truth + (r->rival > 0) > 1)
        return wb_fail(error, "give only one of --plain, --rival and --truth");
    return r->rival <= MOST_RIVAL_SAMPLES ||
           wb_fail(error, "--rival takes at most %d samples", MOST_RIVAL_SAMPLES);
}

/* The program to draw; NULL on failure. */
static wb_program *choose_program(const wb_job *job, const request *r, wb_error *error) {
    if (!r->plain && !r->rival) return wb_program_create(job->renderer, &job->ours);
    wb_bytes spirv;
    if (!wb_compile_rival(job->setup, r->plain ? 1 : r->rival, &spirv, error)) return NULL;
    wb_program *program = wb_program_create(job->renderer, &spirv);
    wb_bytes_free(&spirv);
    return program;
}

static bool draw(const wb_job *job, const request *r, wb_image *picture, wb_error *error) {
    if (r->truth) {
        wb_truth truth;
        bool found = wb_find_truth(job->renderer, r->truth_samples, &truth, error);
        *picture = truth.image;
        return found;
    }
    wb_program *program = choose_program(job, r, error);
    bool drawn = program && wb_render(program, WB_TARGET_FLOAT, picture, error);
    wb_program_destroy(program);
    return drawn;
}

static bool render(const wb_job *job, const request *r, wb_error *error) {
    char *stem = wb_path_stem(job->setup->path), *usual = wb_format("%s.png", stem);
    wb_image picture = {0};
    bool saved = draw(job, r, &picture, error) &&
                 wb_image_save(r->output ? r->output : usual, &picture, error);
    if (saved && !r->output) printf("Wrote %s\n", usual);
    wb_image_free(&picture);
    free(usual);
    free(stem);
    return saved;
}

bool wb_render_command(int argc, char **argv, wb_error *error) {
    request r = {.truth_samples = WB_TRUTH_SAMPLES};
    wb_strings settings = {0};
    const wb_option_group groups[] = {{"Output", OPTIONS, &r, NULL}, wb_scene_options(&settings)};
    const wb_syntax syntax = {"render SHADER [options]",
                              "Draws a fragment shader, band-limited, into a picture file.", groups,
                              WB_COUNT(groups), true};
    wb_arguments arguments;
    wb_job job = {0};
    bool done =
        wb_parse_arguments(&syntax, argc, argv, &arguments, error) &&
        (arguments.helped || (check_request(&r, error) &&
                              wb_job_open(&arguments, &settings, WB_GPU_DRAWING, &job, error) &&
                              render(&job, &r, error)));
    wb_job_close(&job);
    wb_arguments_free(&arguments);
    wb_strings_free(&settings);
    return done;
}
