/* Writes plan files, laid out for people and for version control: one line of text for each rule
 * on each line of the shader. docs/tuning.md describes the format. */
#ifndef WB_TUNE_PLAN_TEXT_H
#define WB_TUNE_PLAN_TEXT_H

#include "tune/genome.h"

typedef struct wb_plan_point {
    const json_t *figures; /* "cost" and "error", and any notes */
    const wb_genome *genome;
    bool only_read; /* leaves out the genes that had no effect */
} wb_plan_point;

/* `notes` may be NULL; its fields go at the head of the file. Allocates. */
char *wb_plan_text(const wb_genetics *genetics, const json_t *notes, const wb_plan_point *points,
                   size_t count);

#endif
