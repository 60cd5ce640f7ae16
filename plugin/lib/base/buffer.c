#include "base/buffer.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for `extra` more bytes and the closing zero. */
static bool reserve(bl_buffer *buffer, size_t extra) {
    if (extra > SIZE_MAX / 4 - buffer->size) buffer->failed = true;
    if (buffer->failed) return false;
    if (buffer->data && buffer->size + extra < buffer->capacity) return true;
    size_t capacity = 2 * buffer->size + extra + 64;
    void *data = realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void bl_buffer_add(bl_buffer *buffer, const void *bytes, size_t size) {
    if (!reserve(buffer, size)) return;
    if (size) memcpy((char *)buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    ((char *)buffer->data)[buffer->size] = '\0';
}

void bl_buffer_add_text(bl_buffer *buffer, const char *text) {
    bl_buffer_add(buffer, text, strlen(text));
}

void bl_buffer_add_all(bl_buffer *buffer, const bl_buffer *other) {
    buffer->failed |= other->failed;
    bl_buffer_add(buffer, bl_buffer_text(other), other->size);
}

void bl_buffer_vprint(bl_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again); // NOLINT(clang-analyzer-valist.Uninitialized)
    va_end(again);
    if (length < 0 || !reserve(buffer, (size_t)length)) return;
    vsnprintf((char *)buffer->data + buffer->size, (size_t)length + 1, format, arguments);
    buffer->size += (size_t)length;
}

void bl_buffer_print(bl_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    bl_buffer_vprint(buffer, format, arguments);
    va_end(arguments);
}

const char *bl_buffer_text(const bl_buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

void bl_buffer_truncate(bl_buffer *buffer, size_t size) {
    if (size >= buffer->size) return;
    buffer->size = size;
    ((char *)buffer->data)[size] = '\0';
}

void bl_buffer_replace(bl_buffer *buffer, const char *old, const char *replacement) {
    bl_buffer out = {0};
    const char *at = bl_buffer_text(buffer);
    for (const char *found; (found = strstr(at, old)); at = found + strlen(old)) {
        bl_buffer_add(&out, at, (size_t)(found - at));
        bl_buffer_add_text(&out, replacement);
    }
    bl_buffer_add_text(&out, at);
    bl_buffer_take(buffer, &out);
}

void bl_buffer_take(bl_buffer *buffer, bl_buffer *other) {
    other->failed |= buffer->failed;
    free(buffer->data);
    *buffer = *other;
    *other = (bl_buffer){0};
}

void bl_buffer_free(bl_buffer *buffer) {
    free(buffer->data);
    *buffer = (bl_buffer){0};
}

static char *copy_of(const char *text, size_t length) {
    char *copy = calloc(length + 1, 1);
    return copy ? strncpy(copy, text, length) : NULL;
}

const char *bl_strings_add(bl_buffer *list, const char *text, size_t length) {
    char *copy = reserve(list, sizeof(char *)) ? copy_of(text, length) : NULL;
    if (copy)
        bl_buffer_add(list, &copy, sizeof(char *));
    else
        list->failed = true;
    return copy;
}

const char *bl_strings_intern(bl_buffer *list, const char *text) {
    for (size_t i = 0; i < BL_COUNT(list, char *); i++)
        if (strcmp(BL_ITEMS(list, char *)[i], text) == 0) return BL_ITEMS(list, char *)[i];
    return bl_strings_add(list, text, strlen(text));
}

const char *bl_strings_at(const bl_buffer *list, size_t index) {
    return index < BL_COUNT(list, char *) ? BL_ITEMS(list, char *)[index] : NULL;
}

void bl_strings_free(bl_buffer *list) {
    for (size_t i = 0; i < BL_COUNT(list, char *); i++) free(BL_ITEMS(list, char *)[i]);
    bl_buffer_free(list);
}
