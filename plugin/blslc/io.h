/* Memory and files for the command. Running out of memory ends the program. */
#ifndef BLSLC_IO_H
#define BLSLC_IO_H

#include "base/buffer.h"

/* Returns the pointer, if it is not NULL. */
void *must(void *pointer);
/* The caller frees what these two return. The first takes over the buffer. */
char *text_of(bl_buffer *buffer);
BL_PRINTF(1, 2) char *format(const char *pattern, ...);

/* Owns its strings. Start from {0}. */
typedef struct string_list {
    char **items;
    size_t count;
} string_list;

void list_add(string_list *list, const char *text);
bool list_has(const string_list *list, const char *text);
void list_free(string_list *list);

/* Reads a file, or standard input for "-", stopping somewhere past the library's size limit. The
 * caller frees the bytes, which end in an uncounted zero. NULL sets errno. */
char *read_file(const char *path, size_t *size);

#endif
