/* The benchmark's method for one shader: errors against the truth, costs, and the gain over the
 * rival. A figure that was not measured is NaN. */
#ifndef WB_MEASURE_COMPARISON_H
#define WB_MEASURE_COMPARISON_H

#include "measure/rival.h"
#include "measure/truth.h"
#include "support/options.h"
#include "vulkan/radeon.h"

typedef struct wb_method {
    unsigned truth_samples;
    bool no_timing;
    bool all_rivals; /* otherwise only that of 4 samples, and the two on either side of our cost */
    bool pictures;   /* whether the rival that is shown needs its picture */
    bool flicker;    /* see flicker.h */
    double denoise;  /* 0; else the strength at which our picture is denoised; see denoise.h */
    wb_gpu *radeon;  /* NULL for no Radeon figures */
} wb_method;

/* --truth-samples and --no-timing, for a command's wb_syntax. Sets their defaults. */
wb_option_group wb_method_options(wb_method *method);

typedef struct wb_score {
    unsigned samples; /* 0 for ours */
    double error, pattern, flicker;
    size_t nan_pixels;
    double cost, seconds; /* the cost is a multiple of the plain shader's time */
    wb_radeon_cost radeon;
    wb_image picture; /* a rival's is empty if the cache had its figures */
} wb_score;

typedef struct wb_comparison {
    wb_truth truth;
    wb_score ours;
    wb_score rivals[WB_RIVAL_COUNT]; /* the first is the plain shader */
    size_t shown;                    /* the rival nearest to our cost; untimed, that of 4 samples */
    double rival_error, rival_flicker; /* at our cost */
    double denoise_seconds;            /* part of our time */
    double gain;                       /* NaN if the plain shader has next to no aliasing */
    bool aliased, never_worse, unchanged;
} wb_comparison;

/* Measures the fragment SPIR-V `ours`. For timing, open the renderer's device with WB_GPU_TIMING.
 * Free the comparison either way. */
bool wb_compare(wb_renderer *renderer, const wb_bytes *ours, const wb_method *method,
                wb_comparison *comparison, wb_error *error);
void wb_comparison_free(wb_comparison *comparison);

#endif
