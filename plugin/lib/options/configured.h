/* One shader's options under -fbandlimit-config. */
#ifndef BL_LIB_CONFIGURED_H
#define BL_LIB_CONFIGURED_H

#include "options/diagnostics.h"

typedef struct bl_configured {
    /* A copy of the given ones. It owns only what the filter's flags can add to. */
    bl_options options;
    bool was_read; /* whether the file was there */
} bl_configured;

/* `given` names a file, and must outlive the result, which is to be freed either way. Returns false
 * if it logged an error. */
bool bl_configure(const bl_options *given, const char *shader, bl_configured *out,
                  bl_diagnostics *log);
void bl_configured_free(bl_configured *configured);

#endif
