/* Allocation and strings. Sizes are checked where they enter the program, so running out of
 * memory is not a case for callers: these end the command with a message. Release with free. */
#ifndef WB_SUPPORT_MEMORY_H
#define WB_SUPPORT_MEMORY_H

#include "base/text.h"
#include "support/error.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#define WB_COUNT(array) (sizeof(array) / sizeof *(array))

#ifdef __GNUC__
#define WB_NEVER_NULL __attribute__((returns_nonnull))
#else
#define WB_NEVER_NULL
#endif

/* Zeroed. */
void *wb_alloc(size_t count, size_t size) WB_NEVER_NULL;
void *wb_duplicate(const void *data, size_t size) WB_NEVER_NULL;
BL_PRINTF(1, 2) char *wb_format(const char *format, ...) WB_NEVER_NULL;
char *wb_format_list(const char *format, va_list arguments) WB_NEVER_NULL;

/* Makes room for a zeroed item after the `count` that only this function has allocated. */
void *wb_grow(void *items, size_t count, size_t size) WB_NEVER_NULL;

/* Appends a zeroed item to an array and gives its address. */
#define WB_APPEND(items, count)                                                                    \
    ((items) = wb_grow((items), (count), sizeof *(items)), &(items)[(count)++])

/* A list that owns its strings. Starts as {0}. */
typedef struct wb_strings {
    char **items;
    size_t count;
} wb_strings;

BL_PRINTF(2, 3) void wb_strings_add(wb_strings *list, const char *format, ...);
void wb_strings_extend(wb_strings *list, const wb_strings *more);
char *wb_strings_join(const wb_strings *list, const char *separator) WB_NEVER_NULL;
/* The parts of `text` between any of the separators, without the empty ones. */
wb_strings wb_split(const char *text, const char *separators);
void wb_strings_free(wb_strings *list);

#endif
