/* A growing run of bytes, used for text, SPIR-V words and arrays of structs alike.
 *
 * Start from {0}. The bytes are always followed by a zero byte. The first failure to allocate
 * sticks and later additions do nothing, so callers check `failed` once, at the end. */
#ifndef BL_LIB_BUFFER_H
#define BL_LIB_BUFFER_H

#include "ir/portable.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BL_LENGTH(array) (sizeof(array) / sizeof((array)[0]))
/* A buffer seen as an array of `type`. */
#define BL_ITEMS(buffer, type) ((type *)(buffer)->data)
#define BL_COUNT(buffer, type) ((buffer)->size / sizeof(type))

typedef struct bl_buffer {
    void *data;
    size_t size, capacity;
    bool failed;
} bl_buffer;

void bl_buffer_add(bl_buffer *buffer, const void *bytes, size_t size);
void bl_buffer_add_text(bl_buffer *buffer, const char *text);
/* Adds another buffer's bytes, and its failure. */
void bl_buffer_add_all(bl_buffer *buffer, const bl_buffer *other);
BL_PRINTF(2, 3) void bl_buffer_print(bl_buffer *buffer, const char *format, ...);
BL_PRINTF(2, 0) void bl_buffer_vprint(bl_buffer *buffer, const char *format, va_list arguments);
/* Never NULL. */
const char *bl_buffer_text(const bl_buffer *buffer);
void bl_buffer_truncate(bl_buffer *buffer, size_t size);
/* In text, replaces each occurrence of `old`, which is not empty. */
void bl_buffer_replace(bl_buffer *buffer, const char *old, const char *replacement);
/* Gives `buffer` the contents of `other`, which is left empty. An earlier failure still sticks. */
void bl_buffer_take(bl_buffer *buffer, bl_buffer *other);
void bl_buffer_free(bl_buffer *buffer);

/* A list of strings is a buffer of `char *`, each of which it owns. Returns the copy, or NULL. */
const char *bl_strings_add(bl_buffer *list, const char *text, size_t length);
/* Returns the list's copy of the text, adding one if there is none. */
const char *bl_strings_intern(bl_buffer *list, const char *text);
/* NULL past the end. */
const char *bl_strings_at(const bl_buffer *list, size_t index);
void bl_strings_free(bl_buffer *list);

#ifdef __cplusplus
}
#endif

#endif
