/* The Pareto front: the candidates that no other beats in both cost and error, by rising cost. */
#ifndef WB_TUNE_FRONT_H
#define WB_TUNE_FRONT_H

#include "tune/tuning.h"

/* A new list. Rejected candidates are left out. */
wb_candidates wb_front_of(wb_candidates candidates);

/* A new list of at most `most`, which has lost the points that add least, and any that add next to
 * nothing. It keeps the first. */
wb_candidates wb_thin_front(wb_candidates front, size_t most);

/* The point of least error within this cost, or else the first. */
wb_candidate *wb_front_at(wb_candidates front, double cost);
double wb_front_error_at(wb_candidates front, double cost);

/* Puts a measured candidate on the front if it belongs there. Only the front keeps programs. */
void wb_admit(wb_tuning *t, wb_candidate *candidate);

/* Supersampling's error at the candidate's cost over the candidate's, in training or held out. */
double wb_gain_of(const wb_tuning *t, const wb_candidate *candidate, bool held_out);

bool wb_candidates_have(wb_candidates list, const wb_candidate *candidate);

#endif
