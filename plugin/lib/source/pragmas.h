/* Turns each `#pragma bandlimit(RULE)` into the lines that it governs: at file level the next
 * function, and inside a block the rest of that block. It reads preprocessed text, so #if, #include
 * and #line have had their say.
 *
 * Two forms may stand anywhere. `#pragma bandlimit(file, RULE)` governs every line of its file, and
 * `#pragma bandlimit(nearest, SAMPLER...)` governs none. */
#ifndef BL_LIB_PRAGMAS_H
#define BL_LIB_PRAGMAS_H

#include "options/diagnostics.h"

typedef struct bl_pragmas {
    bl_buffer scopes;  /* of bl_scope */
    bl_buffer files;   /* the list of strings that they point into */
    bl_buffer nearest; /* a list of strings: the names of samplers */
} bl_pragmas;

/* `name` is the file in which the text starts. Returns false if it logged an error. */
bool bl_pragmas_scan(const bl_buffer *text, const char *name, const bl_options *options,
                     bl_pragmas *out, bl_diagnostics *log);
void bl_pragmas_free(bl_pragmas *pragmas);

#endif
