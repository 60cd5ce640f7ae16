/* The benchmark's method for one shader: errors against the truth, costs, the gain over the
 * rival, and the lead over the resolved frame. A figure that was not measured is NaN. */
#ifndef WB_MEASURE_COMPARISON_H
#define WB_MEASURE_COMPARISON_H

#include "measure/faults.h"
#include "measure/metrics.h"
#include "measure/rival.h"
#include "measure/truth.h"
#include "support/options.h"
#include "vulkan/radeon.h"

typedef struct wb_method {
    unsigned truth_samples;
    bool no_timing;
    bool no_costs;   /* of any kind, and so no rival and no gain */
    bool all_rivals; /* otherwise only that of 4 samples, and the two on either side of our cost */
    bool pictures;   /* whether the rival that is shown needs its picture */
    bool flicker;    /* see flicker.h */
    double denoise;  /* 0; else the strength at which our picture is denoised; see denoise.h */
    wb_gpu *radeon;  /* NULL for no Radeon figures */
    wb_strings against; /* other shaders to measure against the same truth, such as a hand fix */
} wb_method;

/* For a command's wb_syntax. Sets their defaults. */
wb_option_group wb_method_options(wb_method *method);

typedef struct wb_score {
    unsigned samples; /* 0 for ours and for another shader */
    const char *path; /* of another shader; borrowed from the method */
    bool by_coverage;
    double apart; /* of another shader: the RMS difference from our picture */
    double error, pattern, flicker;
    size_t nan_pixels;
    double cost, seconds;         /* the cost is a multiple of the plain shader's time */
    double operations, wave_cost; /* of a wave; and that as a multiple of the plain shader's */
    double wave_rival_error, wave_gain;    /* at this wave cost; not for a rival */
    double wave_resolved_error, wave_lead; /* the same, of the resolved frame */
    double largest_change;                 /* from the plain picture */
    wb_breach breach;
    wb_faults faults;
    wb_radeon_cost radeon;
    wb_image picture; /* a rival's is empty if the cache had its figures */
} wb_score;

typedef struct wb_comparison {
    wb_truth truth;
    wb_score ours, coverage;         /* the second: our cut-out, drawn by alpha to coverage */
    wb_score rivals[WB_RIVAL_COUNT]; /* the first is the plain shader */
    wb_score *others;                /* those of the method's `against` */
    size_t other_count;
    double resolved[WB_RIVAL_COUNT];   /* the resolved frame's error at each rival's samples */
    size_t shown;                      /* the rival nearest to our wave cost */
    double estimate[2];                /* the compiler's own figure for our cost: least and most */
    double rival_error, rival_flicker; /* at our frame time */
    double resolved_error, lead;       /* at our frame time */
    double wave_rival_flicker;         /* at our wave cost */
    double denoise_seconds;            /* part of our time */
    double gain;                       /* NaN if the plain shader has next to no aliasing */
    bool aliased, unchanged;
    bool never_worse; /* in error, and not a wrong picture */
    bool harmless;    /* never worse, with no new NaN and no colour out of range */
} wb_comparison;

/* Measures the fragment SPIR-V `ours`. For timing, open the renderer's device with WB_GPU_TIMING.
 * Free the comparison either way. */
bool wb_compare(wb_renderer *renderer, const wb_bytes *ours, const wb_method *method,
                wb_comparison *comparison, wb_error *error);
void wb_comparison_free(wb_comparison *comparison);

#endif
