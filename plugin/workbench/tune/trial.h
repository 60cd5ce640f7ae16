/* Compiles and measures candidates. Most of a trial's time is the device's compiler, so code that
 * has been seen before is never drawn again, and one pipeline serves for both error and time. */
#ifndef WB_TUNE_TRIAL_H
#define WB_TUNE_TRIAL_H

#include "tune/tuning.h"

/* Reads the shader's sites, and measures the plain shader and the rivals. */
bool wb_begin_trials(wb_tuning *t);

/* The genome that the compiler picks under these NULL-terminated flags. */
bool wb_genome_from_flags(wb_tuning *t, const char *const *flags, wb_genome *genome);

/* Takes over the genome. Gives the candidate with its code, which is new only if `all` has grown;
 * or NULL if the plan cannot be applied or costs far too much. */
bool wb_try_genome(wb_tuning *t, wb_genome genome, const char *origin, wb_candidate **candidate);

/* Replaces an estimate of the training error by its measure. */
bool wb_judge_other_views(wb_tuning *t, wb_candidate *candidate);

/* Whether the genes that had an effect give the candidate's code by themselves. */
bool wb_needs_only_read_genes(wb_tuning *t, const wb_candidate *candidate);

/* Sets `costs` for the candidates' programs, which take turns with the plain shader's. */
bool wb_measure_costs(wb_tuning *t, const wb_set *set, wb_candidates candidates, unsigned rounds,
                      double *costs);

/* For the training and held-out views. */
wb_program *wb_program_of(wb_tuning *t, wb_candidate *candidate);
void wb_release_program(wb_candidate *candidate);

#endif
