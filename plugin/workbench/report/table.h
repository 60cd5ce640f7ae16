/* The benchmark's Markdown table, printed row by row, and its geometric means. */
#ifndef WB_REPORT_TABLE_H
#define WB_REPORT_TABLE_H

#include "report/figures.h"

typedef struct wb_mean {
    double log_sum;
    unsigned count;
} wb_mean;

/* Starts as {0}. The share and the gain are of the aliased cases; the costs are of all. */
typedef struct wb_totals {
    wb_mean share, cost, gain, flicker, radeon;
    double least_gain, most_cost;
    unsigned cases, aliased, never_worse, failed;
    size_t nan_pixels;
} wb_totals;

void wb_totals_add(wb_totals *totals, const wb_comparison *comparison);
json_t *wb_totals_json(const wb_totals *totals);

/* `width` is that of the longest name. */
void wb_print_table_head(int width);
void wb_print_table_row(int width, const char *name, const wb_comparison *comparison);
void wb_print_table_foot(int width, const wb_totals *totals);

#endif
