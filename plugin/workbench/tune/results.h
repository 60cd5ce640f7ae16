/* A finished tuning as a plan file, a plot and a table. */
#ifndef WB_TUNE_RESULTS_H
#define WB_TUNE_RESULTS_H

#include "tune/tuning.h"

#include <stdio.h>

/* The point that a build gets with no -fbandlimit-max-cost: the best at the default plan's cost. */
const wb_candidate *wb_chosen_point(const wb_tuning *t);
/* The point with the most gain on the held-out views. */
const wb_candidate *wb_best_point(const wb_tuning *t);
/* An error as a share of the plain shader's; NaN if that has next to none. */
double wb_share(double error, double plain);

bool wb_save_plan(const char *path, wb_tuning *t, wb_error *error);
bool wb_save_front_plot(const char *path, const wb_tuning *t, wb_error *error);
void wb_print_front(FILE *out, const wb_tuning *t);

#endif
