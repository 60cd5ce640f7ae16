/* A comparison's figures, for people and for scripts. */
#ifndef WB_REPORT_FIGURES_H
#define WB_REPORT_FIGURES_H

#include "measure/comparison.h"
#include "support/json.h"

#include <stdio.h>

typedef struct wb_figure {
    char text[48];
} wb_figure;

/* A number with a unit after it, or "-" if it was not measured. */
wb_figure wb_show(double value, int decimals, const char *unit);

/* The compiler's estimate of the cost: "1.86x" or "1.20-3.40x". */
wb_figure wb_show_estimate(const wb_comparison *comparison);

/* "plain", "band-limited", "4 samples", or the stem of another shader's name. */
wb_figure wb_score_name(const wb_score *score);

/* "llvmpipe (...), a software rasterizer". Allocates. */
char *wb_describe_device(const wb_gpu *gpu);

void wb_print_comparison(FILE *out, const wb_renderer *renderer, const wb_comparison *comparison);

json_t *wb_radeon_json(wb_radeon_cost cost);

/* What every JSON report starts with: its version, the device and the method. */
json_t *wb_report_json(const wb_gpu *gpu, const wb_method *method);
json_t *wb_comparison_json(const wb_setup *setup, const wb_comparison *comparison);

#endif
