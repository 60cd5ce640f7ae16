#include "io.h"

#include "platform/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void *must(void *pointer) {
    if (pointer) return pointer;
    fputs("blslc: error: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

char *text_of(bl_buffer *buffer) {
    if (buffer->failed) must(NULL);
    return buffer->data ? buffer->data : must(calloc(1, 1));
}

char *format(const char *pattern, ...) {
    bl_buffer text = {0};
    va_list arguments;
    va_start(arguments, pattern);
    bl_buffer_vprint(&text, pattern, arguments);
    va_end(arguments);
    return text_of(&text);
}

void list_add(string_list *list, const char *text) {
    bool is_full = (list->count & (list->count - 1)) == 0;
    if (is_full) list->items = must(realloc(list->items, (2 * list->count + 1) * sizeof(char *)));
    list->items[list->count++] = must(strdup(text));
}

bool list_has(const string_list *list, const char *text) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0) return true;
    return false;
}

void list_free(string_list *list) {
    for (size_t i = 0; i < list->count; i++) free(list->items[i]);
    free(list->items);
    *list = (string_list){0};
}

char *read_file(const char *path, size_t *size) {
    enum { PAST_ANY_LIMIT = 32 << 20 };
    FILE *file = strcmp(path, "-") == 0 ? stdin : bl_open_file(path);
    if (!file) return NULL;
    char *bytes = NULL;
    size_t capacity = 2048;
    *size = 0;
    do {
        capacity *= 2;
        bytes = must(realloc(bytes, capacity + 1));
        *size += fread(bytes + *size, 1, capacity - *size, file);
    } while (*size == capacity && capacity < PAST_ANY_LIMIT);
    bytes[*size] = '\0';
    int error = ferror(file) ? errno : 0;
    if (file != stdin) fclose(file);
    if (error) free(bytes);
    errno = error;
    return error ? NULL : bytes;
}
