#include "measure/wave.h"

#include "rewrite/tally.h"

#include <math.h>

enum { WAVE_WIDTH = 8, WAVE_HEIGHT = 4, WAVE_OVERHEAD = 8 };

/* What a wave's pixels drew in one channel: the greatest value, and every bit that any has. */
typedef struct wave {
    float most;
    uint32_t bits;
} wave;

static wave read_wave(const wb_image *frame, uint32_t left, uint32_t top, size_t channel) {
    wave w = {0};
    for (uint32_t y = top; y < top + WAVE_HEIGHT && y < frame->height; y++)
        for (uint32_t x = left; x < left + WAVE_WIDTH && x < frame->width; x++) {
            float value = wb_pixel(frame, x, y)[channel];
            if (value > w.most) w.most = value;
            if (value > 0 && value < 1 << WB_TALLY_BITS) w.bits |= (uint32_t)value;
        }
    return w;
}

typedef struct totals {
    double operations, waves;
} totals;

static void add_tally(const wb_tallied *tallied, size_t index, const wb_image *frame, totals *sum) {
    const wb_tally *tally = &tallied->tallies[index];
    for (uint32_t top = 0; top < frame->height; top += WAVE_HEIGHT)
        for (uint32_t left = 0; left < frame->width; left += WAVE_WIDTH) {
            wave w = read_wave(frame, left, top, index % tallied->channels);
            if (index == 0) sum->waves += w.bits & 1;
            if (!tally->bit_count) sum->operations += w.most;
            for (unsigned bit = 0; bit < tally->bit_count; bit++)
                sum->operations += (w.bits >> bit & 1) * tally->weights[bit];
        }
}

static bool draw_tallies(wb_renderer *renderer, const wb_tallied *tallied, double *operations,
                         wb_error *error) {
    wb_program *program = wb_program_create(renderer, &tallied->spirv);
    totals sum = {0};
    bool drawn = true;
    for (size_t i = 0, number = 0; drawn && i < tallied->count; number++) {
        wb_image frame;
        drawn = wb_render_shifted(program, WB_TARGET_RAW, (wb_shift){.weight = (float)number},
                                  &frame, error);
        for (; drawn && i < tallied->count && i / tallied->channels == number; i++)
            add_tally(tallied, i, &frame, &sum);
        wb_image_free(&frame);
    }
    wb_program_destroy(program);
    *operations = sum.waves > 0 ? sum.operations / sum.waves + WAVE_OVERHEAD : NAN;
    return drawn;
}

bool wb_measure_waves(wb_renderer *renderer, wb_key scene, const wb_bytes *spirv,
                      double *operations, wb_error *error) {
    wb_tallied tallied = wb_tally_blocks(spirv, wb_renderer_setup(renderer)->spare_binding);
    if (!tallied.count) return wb_fail(error, "the shader writes no colour at location 0");
    wb_key_add_text(&scene, "waves 2");
    wb_key_add(&scene, tallied.spirv.data, tallied.spirv.size);
    wb_key_add(&scene, tallied.tallies, tallied.count * sizeof *tallied.tallies);
    bool measured = wb_cache_load_exactly(scene, operations, sizeof *operations);
    if (!measured) {
        measured = draw_tallies(renderer, &tallied, operations, error);
        if (measured) wb_cache_store(scene, operations, sizeof *operations);
    }
    wb_tallied_free(&tallied);
    return measured;
}
