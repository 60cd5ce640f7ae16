/* How the workbench fails: a function returns false or NULL, having written why into the
 * wb_error that is its last argument. Only `main` prints it. */
#ifndef WB_SUPPORT_ERROR_H
#define WB_SUPPORT_ERROR_H

#include "ir/portable.h"

#include <stdbool.h>

typedef struct wb_error {
    char text[8192];
} wb_error;

/* An argument may be the error's own text, which adds context to it. */
BL_PRINTF(2, 3) void wb_set_error(wb_error *error, const char *format, ...);

/* For `return wb_fail(error, "...")`. */
#define wb_fail(...) (wb_set_error(__VA_ARGS__), false)

#endif
