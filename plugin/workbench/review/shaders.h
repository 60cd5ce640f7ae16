/* The shaders of a build: each file once for every set of flags that it is compiled with. */
#ifndef WB_REVIEW_SHADERS_H
#define WB_REVIEW_SHADERS_H

#include "support/memory.h"

typedef struct wb_permutation {
    char *folder; /* in which the compiler runs; NULL for this one */
    char *path;   /* from there */
    wb_strings flags;
} wb_permutation;

typedef struct wb_shaders {
    wb_permutation *items;
    size_t count;
    char *config; /* the file that a -fbandlimit-config names; that flag is in no permutation */
} wb_shaders;

bool wb_add_shader(wb_shaders *shaders, const char *folder, const char *path,
                   const wb_strings *flags, wb_error *error);
/* Adds what each command of glslc or blslc in a file compiles, with `more` after its own flags. The
 * file has a shell's command on each line, to be run in the file's folder. */
bool wb_add_commands(wb_shaders *shaders, const char *path, const wb_strings *more,
                     wb_error *error);
void wb_shaders_free(wb_shaders *shaders);

/* Its path from this folder. Allocates. */
char *wb_permutation_path(const wb_permutation *permutation);
/* What tells it from its file's other permutations: its macros and entry point, sorted. Allocates.
 */
char *wb_permutation_name(const wb_permutation *permutation);

#endif
