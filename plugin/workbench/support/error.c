#include "support/error.h"

#include <stdarg.h>
#include <stdio.h>

void wb_set_error(wb_error *error, const char *format, ...) {
    wb_error next;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.text, sizeof next.text, format, arguments);
    va_end(arguments);
    *error = next;
}
