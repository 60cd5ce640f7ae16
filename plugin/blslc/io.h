/* Memory and files for the command. Running out of memory ends the program. */
#ifndef BLSLC_IO_H
#define BLSLC_IO_H

#include <stdbool.h>
#include <stddef.h>

/* Returns the pointer, if it is not NULL. */
void *must(void *pointer);
/* The caller frees the text. */
__attribute__((format(printf, 1, 2))) char *format(const char *pattern, ...);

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

typedef enum write_outcome { WRITTEN, CANNOT_OPEN, CANNOT_WRITE } write_outcome;

/* Writes a file, or standard output for "-". A regular file is replaced in one step: whatever
 * happens, it holds all of the old bytes or all of the new. Failure sets errno. */
write_outcome write_file(const char *path, const void *bytes, size_t size);

#endif
