/* The benchmark's Markdown table, printed row by row, and its geometric means. */
#ifndef WB_REPORT_TABLE_H
#define WB_REPORT_TABLE_H

#include "report/figures.h"

/* A geometric mean. It passes over what is not a finite number above 0. */
typedef struct wb_mean {
    double log_sum;
    unsigned count;
} wb_mean;

void wb_mean_add(wb_mean *mean, double value);
double wb_mean_of(wb_mean mean);

/* Starts as {0}. The share, the gain and the lead are of the aliased cases; the costs are of all.
 */
typedef struct wb_totals {
    wb_mean share, cost, gain, flicker, radeon, wave_cost, wave_gain, wave_flicker, lead, wave_lead;
    double least_gain, most_cost, least_wave_gain, most_wave_cost;
    unsigned cases, aliased, never_worse, harmless, wrong, failed;
    size_t nan_pixels;
} wb_totals;

void wb_totals_add(wb_totals *totals, const wb_comparison *comparison);
json_t *wb_totals_json(const wb_totals *totals);

/* The longest name, and which of the optional columns there are. */
typedef struct wb_table {
    int name_width;
    bool timed, flicker, others, radeon;
} wb_table;

void wb_print_table_head(wb_table table);
void wb_print_table_row(wb_table table, const char *name, const wb_comparison *comparison);
void wb_print_table_foot(wb_table table, const wb_totals *totals);

#endif
