/* The workbench's one door to the compiler. */
#ifndef WB_SCENE_COMPILE_H
#define WB_SCENE_COMPILE_H

#include "support/files.h"
#include "support/memory.h"

#include <bandlimit.h>

/* Compiles with `flags`, which may be NULL, and then the NULL-terminated `more`.
 * Returns NULL on failure, with the compiler's diagnostics
 * as the error; otherwise a result for bl_result_destroy. */
bl_result *wb_compile(bl_compiler *compiler, const char *name, const wb_bytes *source,
                      const wb_strings *flags, const char *const *more, wb_error *error);

/* The same with -O, taking a file whose name gives no other stage for a fragment shader. */
bl_result *wb_compile_fragment(bl_compiler *compiler, const char *path, const wb_bytes *source,
                               const wb_strings *user, const char *const *more, wb_error *error);
/* The options that it uses, for bl_options_destroy; or NULL. */
bl_options *wb_fragment_options(const char *path, const wb_strings *user, const char *const *more,
                                wb_error *error);

/* One of the workbench's own shaders, with the pass off. */
bool wb_compile_asset(bl_compiler *compiler, const char *name, const char *const *flags,
                      wb_bytes *spirv, wb_error *error);

/* For the plain shader, which sees none of the flags that steer the pass. */
wb_strings wb_flags_without_pass(const wb_strings *flags);
/* For a vertex shader or a rival, which is a whole shader too. */
wb_strings wb_flags_for_other_file(const wb_strings *flags);

bool wb_is_spirv(const wb_bytes *file);

/* Copies out a result's code and destroys the result. False if that is NULL. */
bool wb_take_code(bl_result *result, wb_bytes *code);

/* The value in the last flag that starts with `prefix`, such as "-fbandlimit-sigma="; or NULL. */
const char *wb_flag_value(const wb_strings *flags, const char *prefix);
/* That value as the compiler reads a number, or `usual` if there is none. */
double wb_flag_number(const wb_strings *flags, const char *prefix, double usual);

#endif
