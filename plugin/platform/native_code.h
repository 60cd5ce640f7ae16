/* Building machine code and running it at arm's length. Only posix/ has these. */
#ifndef BL_PLATFORM_NATIVE_CODE_H
#define BL_PLATFORM_NATIVE_CODE_H

#include <stdbool.h>
#include <stddef.h>

/* A new folder among the temporary files, whose path the caller frees; or NULL. */
char *bl_make_temporary_folder(void);

typedef enum bl_run_outcome { BL_RAN, BL_RAN_AND_FAILED, BL_CANNOT_RUN } bl_run_outcome;

/* Runs the program that the NULL-terminated `words` name, with its standard error in a file. */
bl_run_outcome bl_run_program(char *const *words, const char *log_path);

/* NULL on failure, and then `reason` says why until the next call. */
void *bl_load_library(const char *path, const char **reason);
void *bl_find_symbol(void *library, const char *name);
void bl_unload_library(void *library);

/* Calls `work` in a process of its own, on `size` zeroed bytes, and copies those to `result`.
 * False if it crashes or takes longer than `seconds`. */
bool bl_run_apart(void (*work)(void *context, void *bytes), void *context, void *result,
                  size_t size, unsigned seconds);

/* A function with a stack of its own, which runs from bl_resume until it calls bl_yield. It must
 * never return. Nothing frees it, so make it under bl_run_apart. NULL if there is no memory. */
typedef struct bl_coroutine bl_coroutine;
bl_coroutine *bl_coroutine_create(void (*body)(void *context), void *context);
void bl_resume(bl_coroutine *coroutine);
void bl_yield(bl_coroutine *coroutine);

#endif
