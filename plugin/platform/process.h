/* What a program has from the system. The library uses none of it. */
#ifndef BL_PLATFORM_PROCESS_H
#define BL_PLATFORM_PROCESS_H

#include <stdbool.h>
#include <stdio.h>

/* Call it first in main. Makes the arguments UTF-8 and the standard streams binary, takes ".exe"
 * off the program's name, and makes a file size limit a failed write like any other. Returns false
 * if there is no memory, or not even a name. */
bool bl_start_program(int *argc, char ***argv);

/* Whether response files are quoted as Windows quotes a command line, and not as GCC does. */
bool bl_uses_windows_quoting(void);
/* A variable of the environment, which the caller frees; or NULL. */
char *bl_environment_variable(const char *name);
/* A NULL value removes it. Libraries that are loaded later see the change. */
bool bl_set_environment_variable(const char *name, const char *value);
/* The folder for a user's caches, which the caller frees; or NULL. XDG_CACHE_HOME wins everywhere.
 */
char *bl_cache_folder(void);
bool bl_is_terminal(FILE *stream);

/* By a clock that never steps. */
double bl_seconds(void);
/* Of the processor, summed over the threads of this process. */
double bl_cpu_seconds(void);
void bl_sleep(unsigned milliseconds);

/* The next Ctrl-C or request to terminate only makes bl_is_interrupted true. A second ends all. */
void bl_catch_interrupts(void);
bool bl_is_interrupted(void);

#endif
