#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void *or_exit(void *memory) {
    if (memory) return memory;
    fputs("bandlimit: error: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

void *wb_alloc(size_t count, size_t size) {
    return or_exit(calloc(count ? count : 1, size ? size : 1));
}

void *wb_duplicate(const void *data, size_t size) {
    void *copy = wb_alloc(size, 1);
    return size ? memcpy(copy, data, size) : copy;
}

/* The capacity is implied: the count, rounded up to a power of two. */
void *wb_grow(void *items, size_t count, size_t size) {
    bool full = (count & (count - 1)) == 0;
    if (full) items = or_exit(realloc(items, (count ? 2 * count : 1) * size));
    memset((char *)items + count * size, 0, size);
    return items;
}

char *wb_format_list(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = wb_alloc(size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *wb_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = wb_format_list(format, arguments);
    va_end(arguments);
    return text;
}

void wb_strings_add(wb_strings *list, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = wb_format_list(format, arguments);
    va_end(arguments);
    *WB_APPEND(list->items, list->count) = text;
}

void wb_strings_extend(wb_strings *list, const wb_strings *more) {
    for (size_t i = 0; i < more->count; i++) wb_strings_add(list, "%s", more->items[i]);
}

char *wb_strings_join(const wb_strings *list, const char *separator) {
    size_t size = 1;
    for (size_t i = 0; i < list->count; i++) size += strlen(list->items[i]) + strlen(separator);
    char *text = wb_alloc(size, 1), *end = text;
    for (size_t i = 0; i < list->count; i++)
        end +=
            snprintf(end, size - (size_t)(end - text), "%s%s", i ? separator : "", list->items[i]);
    return text;
}

wb_strings wb_split(const char *text, const char *separators) {
    wb_strings parts = {0};
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        size_t length = strcspn(text, separators);
        wb_strings_add(&parts, "%.*s", (int)length, text);
        text += length;
    }
    return parts;
}

void wb_strings_free(wb_strings *list) {
    for (size_t i = 0; i < list->count; i++) free(list->items[i]);
    free(list->items);
    *list = (wb_strings){0};
}
