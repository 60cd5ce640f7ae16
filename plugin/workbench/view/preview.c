#include "view/preview.h"

#include "measure/rival.h"
#include "measure/truth.h"

#include <math.h>
#include <string.h>

enum { FRAMES_AT_A_TIME = 8 };

wb_preview *wb_preview_create(wb_gpu *gpu, wb_setup *setup, wb_error *error) {
    wb_preview *p = wb_alloc(1, sizeof *p);
    wb_bytes ours = {0};
    p->setup = setup;
    if (setup && wb_setup_compile_ours(setup, &ours, error))
        p->renderer = wb_renderer_create(gpu, setup, error);
    if (p->renderer) p->programs[WB_OURS] = wb_program_create_draft(p->renderer, &ours);
    wb_bytes_free(&ours);
    if (p->renderer) return p;
    wb_preview_destroy(p);
    return NULL;
}

void wb_preview_destroy(wb_preview *p) {
    if (!p) return;
    for (wb_source source = 0; source < WB_SOURCE_COUNT; source++) {
        wb_program_destroy(p->programs[source]);
        wb_image_free(&p->pictures[source]);
    }
    wb_renderer_destroy(p->renderer);
    wb_setup_destroy(p->setup);
    free(p->shifts);
    free(p);
}

void wb_preview_expire(wb_preview *p) {
    memset(p->current, 0, sizeof p->current);
    p->frames = 0;
}

void wb_preview_set_rival(wb_preview *p, unsigned samples) {
    if (samples == p->rival_samples) return;
    wb_program_destroy(p->programs[WB_RIVAL]);
    p->programs[WB_RIVAL] = NULL;
    p->current[WB_RIVAL] = false;
    p->seconds[WB_RIVAL] = 0;
    p->rival_samples = samples;
}

static bool compile(wb_preview *p, wb_source source, wb_error *error) {
    if (p->programs[source]) return true;
    if (source == WB_TRUTH) {
        p->programs[source] = wb_create_shifted(p->renderer, error);
        return p->programs[source] != NULL;
    }
    wb_bytes spirv;
    unsigned samples = source == WB_RIVAL ? p->rival_samples : 1;
    bool compiled = wb_compile_rival(p->setup, samples, &spirv, error);
    if (compiled) p->programs[source] = wb_program_create_draft(p->renderer, &spirv);
    wb_bytes_free(&spirv);
    return compiled;
}

/* The lattice runs from left to right. With its indices' bits reversed, any start of it is even. */
static unsigned scattered(unsigned index) {
    unsigned reversed = 0;
    for (unsigned bit = 1; bit < WB_PREVIEW_FRAMES; bit *= 2)
        reversed = 2 * reversed + !!(index & bit);
    return reversed;
}

/* Alpha, which marks the pixels that every frame covered, keeps its least value. */
static void merge(wb_image *mean, const wb_image *more, float share) {
    for (size_t i = 0; i < 4 * wb_pixel_count(mean); i++) {
        float *value = &mean->pixels[i];
        *value = i % 4 == 3 ? fminf(*value, more->pixels[i])
                            : *value + share * (more->pixels[i] - *value);
    }
}

static bool refine_truth(wb_preview *p, wb_image *picture, wb_error *error) {
    if (!p->shifts) p->shifts = wb_kernel_shifts(wb_kernel_of(p->setup), WB_PREVIEW_FRAMES);
    wb_shift shifts[FRAMES_AT_A_TIME];
    for (unsigned i = 0; i < FRAMES_AT_A_TIME; i++) shifts[i] = p->shifts[scattered(p->frames + i)];
    if (!wb_average_frames(p->programs[WB_TRUTH], shifts, FRAMES_AT_A_TIME, "Rendering the truth",
                           picture, error))
        return false;
    if (p->frames)
        merge(picture, &p->pictures[WB_TRUTH],
              (float)p->frames / (float)(p->frames + FRAMES_AT_A_TIME));
    p->frames += FRAMES_AT_A_TIME;
    return true;
}

bool wb_preview_draw(wb_preview *p, wb_source source, wb_error *error) {
    if (p->current[source]) return true;
    wb_image picture;
    if (!compile(p, source, error) ||
        !(source == WB_TRUTH ? refine_truth(p, &picture, error)
                             : wb_render(p->programs[source], WB_TARGET_RGBA8, &picture, error)))
        return false;
    wb_image_free(&p->pictures[source]);
    p->pictures[source] = picture;
    p->current[source] = source != WB_TRUTH || p->frames == WB_PREVIEW_FRAMES;
    return true;
}

/* Other work only ever adds time, so a quicker frame is believed at once and a slower one slowly.
 */
bool wb_preview_time(wb_preview *p, wb_source source, wb_error *error) {
    double seconds = 0, *kept = &p->seconds[source];
    if (!compile(p, source, error) || !wb_time_frame(p->programs[source], &seconds, error))
        return false;
    *kept = *kept == 0 || seconds < *kept ? seconds : *kept + 0.25 * (seconds - *kept);
    return true;
}
