/* Everything that the command says about errors, as glslc's text or as JSON. */
#ifndef BLSLC_REPORT_H
#define BLSLC_REPORT_H

#include "bandlimit.h"
#include "base/buffer.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct reporter {
    const char *program; /* as it was started, so that a link named glslc speaks as glslc */
    FILE *stream;
    bool json;
    size_t errors, warnings;
} reporter;

/* A fault of the command line or of a file. Returns false. */
BL_PRINTF(2, 3) bool complain(reporter *to, const char *pattern, ...);
void caution(reporter *to, const char *text);
/* Neither a fault nor a warning, so -Werror does not see it. */
void note(reporter *to, const char *text);
void report_result(reporter *to, const char *name, const bl_result *result);
/* Prints the totals so far, as in "1 error generated.", and starts them again. */
void report_totals(reporter *to);

#endif
