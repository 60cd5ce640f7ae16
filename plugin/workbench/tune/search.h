/* The stages of a tuning, in order. */
#ifndef WB_TUNE_SEARCH_H
#define WB_TUNE_SEARCH_H

#include "support/progress.h"
#include "tune/tuning.h"

/* Tries the seeds, those most likely to pay first. Only the default plan and Dorn's rule are tried
 * whatever the budget. */
bool wb_sow(wb_tuning *t, wb_progress *progress);
/* Breeds generations until the budget is spent, or nothing new turns up. */
bool wb_evolve(wb_tuning *t, wb_progress *progress);
/* Leaves a front of a few points, each tested on the held-out views and the other geometries. */
bool wb_hold_finals(wb_tuning *t);

/* Whether there is time for another candidate. Shows progress. */
bool wb_may_go_on(wb_tuning *t, wb_progress *progress);
/* About how long the finals would take now. */
double wb_finals_seconds(const wb_tuning *t);

#endif
