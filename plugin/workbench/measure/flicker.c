#include "measure/flicker.h"

#include "measure/denoise.h"

#include <cglm/cglm.h>
#include <math.h>
#include <string.h>

/* The truth's own flicker at this count is about a twentieth of the plain shader's. */
enum { MOST_TRUTH_SAMPLES = 512 };

static const double STEP = 0.001;

typedef struct frame_pair {
    wb_setup *setup;
    wb_renderer *renderer;
    wb_scene first;
    wb_image truths[2];
    wb_key key;
    wb_error *error;
} frame_pair;

double wb_flicker(const wb_image pictures[2], const wb_image truths[2]) {
    double sum = 0, count = 0;
    for (size_t i = 0; i < 4 * wb_pixel_count(truths); i++) {
        if (i % 4 == 3 || !(truths[0].pixels[i | 3] > 0 && truths[1].pixels[i | 3] > 0)) continue;
        double errors[2];
        for (size_t frame = 0; frame < 2; frame++)
            errors[frame] =
                wb_saturate(pictures[frame].pixels[i]) - wb_saturate(truths[frame].pixels[i]);
        bool broken = isnan(pictures[0].pixels[i]) || isnan(pictures[1].pixels[i]);
        sum += broken ? 1 : (errors[1] - errors[0]) * (errors[1] - errors[0]);
        count++;
    }
    return count > 0 ? sqrt(sum / count) : NAN;
}

static void go_to_frame(frame_pair *f, unsigned frame) {
    wb_scene *scene = &f->setup->scene;
    *scene = f->first;
    if (frame == 0) return;
    scene->time += STEP;
    vec3 arm;
    glm_vec3_sub(scene->camera.eye, scene->camera.target, arm);
    /* Against the model's spin, so that the two never cancel. */
    glm_vec3_rotate(arm, -copysignf((float)STEP, scene->placement.spin), scene->camera.up);
    glm_vec3_add(scene->camera.target, arm, scene->camera.eye);
}

static bool find_truths(frame_pair *f, unsigned samples) {
    wb_key_add_text(&f->key, "flicker 1");
    for (unsigned frame = 0; frame < 2; frame++) {
        go_to_frame(f, frame);
        wb_truth truth = {0};
        bool found = wb_find_truth(f->renderer, samples, &truth, f->error);
        f->truths[frame] = truth.image;
        wb_key_add(&f->key, &truth.key, sizeof truth.key);
        if (!found) return false;
    }
    return true;
}

static bool score(frame_pair *f, const wb_bytes *spirv, bool is_loop, double denoise,
                  double *flicker) {
    wb_key key = f->key;
    if (denoise > 0) wb_key_add(&key, &denoise, sizeof denoise);
    wb_key_add(&key, spirv->data, spirv->size);
    if (wb_cache_load_exactly(key, flicker, sizeof *flicker)) return true;
    /* Each is made as it was for its error, so that the driver finds it in its cache. */
    wb_program *program =
        (is_loop ? wb_program_create_draft : wb_program_create)(f->renderer, spirv);
    wb_image pictures[2] = {0};
    bool drawn = true;
    for (unsigned frame = 0; drawn && frame < 2; frame++) {
        go_to_frame(f, frame);
        drawn = wb_render(program, WB_TARGET_FLOAT, &pictures[frame], f->error);
        if (drawn) wb_denoise(&pictures[frame], denoise);
    }
    if (drawn) {
        *flicker = wb_flicker(pictures, f->truths);
        wb_cache_store(key, flicker, sizeof *flicker);
    }
    for (size_t frame = 0; frame < 2; frame++) wb_image_free(&pictures[frame]);
    wb_program_destroy(program);
    return drawn;
}

static bool score_all(frame_pair *f, const wb_bytes *ours, double denoise,
                      wb_comparison *comparison) {
    wb_point points[WB_RIVAL_COUNT], waves[WB_RIVAL_COUNT];
    for (size_t k = 0; k < WB_RIVAL_COUNT; k++) {
        wb_score *rival = &comparison->rivals[k];
        wb_bytes spirv = {0};
        bool scored =
            isnan(rival->error) || (wb_compile_rival(f->setup, rival->samples, &spirv, f->error) &&
                                    score(f, &spirv, k > 0, 0, &rival->flicker));
        wb_bytes_free(&spirv);
        if (!scored) return false;
        points[k] = (wb_point){rival->cost, rival->flicker};
        waves[k] = (wb_point){rival->wave_cost, rival->flicker};
    }
    if (comparison->aliased) {
        comparison->wave_rival_flicker =
            wb_rival_error_at(waves, WB_RIVAL_COUNT, comparison->ours.wave_cost);
        comparison->rival_flicker =
            wb_rival_error_at(points, WB_RIVAL_COUNT, comparison->ours.cost);
    }
    return score(f, ours, false, denoise, &comparison->ours.flicker);
}

static bool moves(const frame_pair *f) {
    size_t size = 4 * sizeof(float) * wb_pixel_count(f->truths);
    return memcmp(f->truths[0].pixels, f->truths[1].pixels, size) != 0;
}

bool wb_measure_flicker(wb_setup *setup, wb_renderer *renderer, const wb_bytes *ours,
                        const wb_method *method, wb_comparison *comparison, wb_error *error) {
    if (!method->flicker || !(comparison->aliased || method->all_rivals)) return true;
    frame_pair f = {setup, renderer, setup->scene, .error = error};
    unsigned samples = method->truth_samples;
    bool measured = find_truths(&f, samples < MOST_TRUTH_SAMPLES ? samples : MOST_TRUTH_SAMPLES) &&
                    (!moves(&f) || score_all(&f, ours, method->denoise, comparison));
    go_to_frame(&f, 0);
    for (size_t frame = 0; frame < 2; frame++) wb_image_free(&f.truths[frame]);
    return measured;
}
