/* New genomes from old. Each function changes `genome` in place, and leaves its `read` as the
 * parent's. */
#ifndef WB_TUNE_BREED_H
#define WB_TUNE_BREED_H

#include "tune/tuning.h"

/* From the tuning's seeded generator: below 1, and below `count`. */
double wb_random(wb_tuning *t);
size_t wb_random_below(wb_tuning *t, size_t count);

void wb_mutate(wb_tuning *t, wb_genome *genome);
/* Takes part of the genes from `other`. */
void wb_cross(wb_tuning *t, wb_genome *genome, const wb_genome *other);

/* These two apply wherever the rule takes samples. More samples reach farther, so a fade slows. */
void wb_set_sample_count(wb_genetics *genetics, wb_genome *genome, unsigned samples);
void wb_set_adaptive(wb_genetics *genetics, wb_genome *genome, bool adaptive);
/* Multiplies each fade's rate. A factor of 0 removes the fades. */
void wb_scale_fades(wb_genetics *genetics, wb_genome *genome, double factor);
wb_gene wb_sampling_gene(wb_genetics *genetics, unsigned samples, bool adaptive);

#endif
