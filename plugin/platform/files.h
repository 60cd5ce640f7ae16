/* Files by their UTF-8 paths. A failure sets errno. */
#ifndef BL_PLATFORM_FILES_H
#define BL_PLATFORM_FILES_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Opens a file to read its bytes. For a folder, this or the first read fails with EISDIR. */
FILE *bl_open_file(const char *path);

typedef enum bl_write_outcome { BL_WRITTEN, BL_CANNOT_OPEN, BL_CANNOT_WRITE } bl_write_outcome;

/* Writes a file, or standard output for "-". A regular file is replaced in one step, behind any
 * link: whatever happens, it holds all of the old bytes or all of the new.
 *
 * Windows has one exception. If another process keeps the file open and forbids its replacement,
 * as fopen does, then after half a second the file is overwritten where it is. */
bl_write_outcome bl_write_file(const char *path, const void *bytes, size_t size);

/* Succeeds if it is there already. The folder above it must be. */
bool bl_make_folder(const char *path);
/* The path from the root, which the caller frees; or NULL. Its folder must be there, and the file
 * need not. POSIX follows the folder's links, and Windows does not. */
char *bl_full_path(const char *path);
/* Whether both paths lead to one regular file. */
bool bl_is_same_file(const char *a, const char *b);

/* Differs after any change to a file, even one that sets its date back. Compare with memcmp. */
typedef struct bl_stamp {
    uint64_t exists, identity, size;
    uint64_t changed; /* by bl_file_clock */
} bl_stamp;

/* All zero if there is no such file or folder. */
bl_stamp bl_stamp_of(const char *path);
uint64_t bl_file_clock(void);

#endif
