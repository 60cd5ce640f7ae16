/* bandlimit render: a picture or an animation of a shader. */
#include "commands/commands.h"

#include "commands/job.h"
#include "commands/supersample.h"
#include "measure/denoise.h"
#include "measure/resolved.h"
#include "measure/rival.h"
#include "measure/truth.h"
#include "support/animation.h"
#include "support/progress.h"

#include <stdio.h>

typedef struct request {
    const char *output;
    bool plain, truth;
    unsigned rival, resolved, truth_samples, frames;
    double frames_per_second, denoise;
    wb_supersampling supersampling;
} request;

enum { MOST_RIVAL_SAMPLES = 256 };

static const wb_option OPTIONS[] = {
    {"-o", "FILE", "a PNG, or unclamped floats if it ends in .pfm (SHADER.png, in this folder)",
     wb_read_text, offsetof(request, output)},
    {"--plain", NULL, "draw the shader as glslc -O compiles it", wb_read_switch,
     offsetof(request, plain)},
    {"--rival", "N", "draw it supersampled by an unrolled loop of N", wb_read_count,
     offsetof(request, rival)},
    {"--resolved", "N", "draw the whole frame at N samples a pixel, and resolve it", wb_read_count,
     offsetof(request, resolved)},
    {"--truth", NULL, "draw the truth", wb_read_switch, offsetof(request, truth)},
    {"--truth-samples", "N", "how many shifted frames the truth averages (2048)", wb_read_count,
     offsetof(request, truth_samples)},
    {"--frames", "N", "write an animated PNG, or numbered files if the name has ###", wb_read_count,
     offsetof(request, frames)},
    {"--fps", "N", "frames for each second of the scene's time (60)", wb_read_number,
     offsetof(request, frames_per_second)},
    {0}};

static bool check_request(const request *r, wb_error *error) {
    if (r->plain + r->truth + (r->rival > 0) + (r->resolved > 0) +
            wb_supersampling_choices(&r->supersampling) >
        1)
        return wb_fail(
            error,
            "give only one of --plain, --rival, --resolved, --truth, --reference and --adaptive");
    if (!wb_check_supersampling(&r->supersampling, error)) return false;
    if (r->frames && r->supersampling.map)
        return wb_fail(error, "--sample-map is for one picture, not --frames");
    if (r->frames_per_second < 0.1 || r->frames_per_second > 10000)
        return wb_fail(error, "--fps takes 0.1 to 10000");
    return (r->rival <= MOST_RIVAL_SAMPLES && r->resolved <= MOST_RIVAL_SAMPLES) ||
           wb_fail(error, "%s takes at most %d samples", r->rival ? "--rival" : "--resolved",
                   MOST_RIVAL_SAMPLES);
}

/* The program to draw; NULL on failure. */
static wb_program *choose_program(const wb_job *job, const request *r, wb_error *error) {
    if (r->resolved) return wb_create_shifted(job->renderer, error);
    if (!r->plain && !r->rival) return wb_program_create(job->renderer, &job->ours);
    wb_bytes spirv;
    if (!wb_compile_rival(job->setup, r->plain ? 1 : r->rival, &spirv, error)) return NULL;
    wb_program *program = wb_program_create(job->renderer, &spirv);
    wb_bytes_free(&spirv);
    return program;
}

/* `program` starts as NULL, and is kept for the next frame. */
static bool draw(const wb_job *job, const request *r, wb_program **program, wb_image *picture,
                 wb_error *error) {
    if (wb_supersampling_choices(&r->supersampling))
        return wb_supersample(job->renderer, &r->supersampling, picture, error);
    if (r->truth) {
        wb_truth truth;
        bool found = wb_find_truth(job->renderer, r->truth_samples, &truth, error);
        *picture = truth.image;
        return found;
    }
    if (!*program) *program = choose_program(job, r, error);
    if (!*program) return false;
    if (r->resolved)
        return wb_render_resolved(job->renderer, *program, r->resolved, picture, error);
    return wb_render(*program, WB_TARGET_FLOAT, picture, error);
}

static bool save_frames(const wb_job *job, const request *r, const char *path, wb_error *error) {
    wb_animation animation = {
        .path = path, .frame_count = r->frames, .frames_per_second = r->frames_per_second};
    wb_progress progress = wb_progress_begin("Rendering frames");
    wb_program *program = NULL;
    double start = job->setup->scene.time;
    bool saved = true;
    for (unsigned frame = 0; saved && (frame == 0 || frame < r->frames); frame++) {
        job->setup->scene.time = start + frame / r->frames_per_second;
        wb_image picture = {0};
        saved = draw(job, r, &program, &picture, error);
        if (saved) wb_denoise(&picture, r->denoise);
        saved = saved && (r->frames ? wb_animation_add(&animation, &picture, error)
                                    : wb_image_save(path, &picture, error));
        wb_image_free(&picture);
        if (r->frames) wb_progress_update(&progress, (frame + 1.0) / r->frames);
    }
    wb_progress_end(&progress);
    wb_program_destroy(program);
    wb_animation_free(&animation);
    return saved;
}

static bool render(const wb_job *job, const request *r, wb_error *error) {
    char *stem = wb_path_stem(job->setup->path), *usual = wb_format("%s.png", stem);
    job->setup->wants_floats = r->output && bl_has_extension(r->output, ".pfm");
    bool saved = save_frames(job, r, r->output ? r->output : usual, error);
    if (saved && !r->output) printf("Wrote %s\n", usual);
    free(usual);
    free(stem);
    return saved;
}

static bool start(void *context, wb_arguments *arguments, wb_error *error) {
    request *r = context;
    wb_job job = {0};
    bool done = check_request(r, error) && wb_job_open(arguments, WB_GPU_DRAWING, &job, error) &&
                render(&job, r, error);
    wb_job_close(&job);
    return done;
}

bool wb_render_command(int argc, char **argv, wb_error *error) {
    request r = {.truth_samples = WB_TRUTH_SAMPLES, .frames_per_second = 60};
    const wb_option_group groups[] = {{"Output", OPTIONS, &r, false},
                                      wb_supersampling_options(&r.supersampling),
                                      wb_denoise_options(&r.denoise),
                                      wb_scene_options()};
    const wb_syntax syntax = {"render SHADER [options]",
                              "Draws a fragment shader, band-limited, into a picture file.",
                              groups,
                              WB_COUNT(groups),
                              true,
                              start};
    return wb_run_command(&syntax, &r, argc, argv, error);
}
