/* Errors and warnings, held as glslc prints them: "file:line: error: text". */
#ifndef BL_LIB_DIAGNOSTICS_H
#define BL_LIB_DIAGNOSTICS_H

#include "base/json.h"
#include "options/options.h"

typedef struct bl_diagnostics {
    bl_buffer text;
    size_t errors, warnings;
} bl_diagnostics;

/* A path with its quotes and control characters written as %22 and so on. The front end puts names
 * in #line directives, where those would end the name and start code. */
bl_buffer bl_shown_name(const char *path);

/* A line of 0 is left out. bl_error returns false, to be returned in turn. */
BL_PRINTF(4, 5)
bool bl_error(bl_diagnostics *log, const char *file, uint32_t line, const char *format, ...);
/* Honours -w and -Werror. */
BL_PRINTF(5, 6)
void bl_warning(bl_diagnostics *log, const bl_options *options, const char *file, uint32_t line,
                const char *format, ...);
/* Adds `other`, and frees it. */
void bl_diagnostics_merge(bl_diagnostics *log, bl_diagnostics *other);
void bl_diagnostics_free(bl_diagnostics *log);
/* These give files their real paths: `name` is the one compiled, and `others` lists the rest. */
json_t *bl_diagnostics_to_json(const bl_diagnostics *log, const char *name, const bl_buffer *others,
                               bool ok);
json_t *bl_report_to_json(const bl_buffer *report, const char *name, const bl_buffer *others);

#endif
