/* The cases of a benchmark: shaders, each with its own flags. */
#ifndef WB_MEASURE_CASES_H
#define WB_MEASURE_CASES_H

#include "support/memory.h"

typedef struct wb_case {
    char *name, *path;
    wb_strings flags;
    char *hand_fix; /* NULL; else a shader to measure beside it */
} wb_case;

typedef struct wb_cases {
    wb_case *items;
    size_t count;
} wb_cases;

/* Adds the cases of a list (.json) or of a folder's cases.json, or else one shader. */
bool wb_cases_add(wb_cases *cases, const char *path, wb_error *error);

/* Keeps those whose name holds one of the comma-separated words. A word that matches none fails. */
bool wb_cases_filter(wb_cases *cases, const wb_strings *filters, wb_error *error);

/* Adds each of the files, or with none the list `usual`, and then filters them. */
bool wb_cases_collect(wb_cases *cases, const wb_strings *files, const char *usual,
                      const wb_strings *filters, wb_error *error);

void wb_cases_free(wb_cases *cases);

#endif
