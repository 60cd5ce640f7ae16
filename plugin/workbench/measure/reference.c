#include "measure/reference.h"

#include "measure/exposure.h"
#include "measure/truth.h"
#include "sampling/formulas.h"

#include <string.h>

enum { RANDOM_DRAWS = 16 };

static bool draw_pattern(wb_program *program, const wb_exposure *exposure, uint32_t draw,
                         wb_image *picture, wb_error *error) {
    wb_shift *shifts = wb_exposure_shifts(exposure, bl_subseed(0, draw));
    bool drawn = wb_average_frames(program, shifts, exposure->sampling.count,
                                   "Rendering the reference", picture, error);
    free(shifts);
    return drawn;
}

bool wb_render_reference(wb_renderer *renderer, wb_image *picture, wb_error *error) {
    wb_exposure exposure = wb_exposure_of(&wb_renderer_setup(renderer)->flags);
    uint32_t draws = bl_pattern_is_random(exposure.sampling.pattern) ? RANDOM_DRAWS : 1;
    wb_program *program = wb_create_shifted(renderer, error);
    bool drawn = program && draw_pattern(program, &exposure, 0, picture, error);
    for (uint32_t draw = 1; drawn && draw < draws; draw++) {
        wb_image other = {0};
        drawn = draw_pattern(program, &exposure, draw, &other, error);
        for (size_t i = 0; drawn && i < wb_pixel_count(picture); i++)
            if (bl_scramble((uint32_t)i) % draws == draw)
                memcpy(picture->pixels + 4 * i, other.pixels + 4 * i, 4 * sizeof(float));
        wb_image_free(&other);
    }
    wb_program_destroy(program);
    return drawn;
}

static bool draw(void *program, double x, double y, wb_image *frame, wb_error *error) {
    wb_shift shift = {(float)x, (float)y, 1, 0};
    return wb_average_frames(program, &shift, 1, "Rendering", frame, error);
}

bool wb_render_adaptive(wb_renderer *renderer, double threshold, unsigned depth,
                        wb_refined *refined, wb_error *error) {
    wb_exposure exposure = wb_exposure_of(&wb_renderer_setup(renderer)->flags);
    *refined = (wb_refined){0};
    if (exposure.shutter > 0)
        return wb_fail(error, "--adaptive refines in space only: use --reference or --truth with "
                              "-fbandlimit-time");
    wb_program *program = wb_create_shifted(renderer, error);
    const wb_refinement how = {threshold, depth,  exposure.sampling.filter, exposure.sampling.sigma,
                               draw,      program};
    bool drawn = program && wb_refine(&how, refined, error);
    wb_program_destroy(program);
    return drawn;
}
