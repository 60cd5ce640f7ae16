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

/* "plain", "band-limited" or "4 samples". */
wb_figure wb_score_name(const wb_score *score);

/* "llvmpipe (...), a software rasterizer". Allocates. */
char *wb_describe_device(const wb_gpu *gpu);

void wb_print_comparison(FILE *out, const wb_renderer *renderer, const wb_comparison *comparison);

/* What every JSON report starts with: its version, the device and the method. */
json_t *wb_report_json(const wb_gpu *gpu, const wb_method *method);
json_t *wb_comparison_json(const wb_setup *setup, const wb_comparison *comparison);

#endif
