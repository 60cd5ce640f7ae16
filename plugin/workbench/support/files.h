/* Whole files in and out, and paths. */
#ifndef WB_SUPPORT_FILES_H
#define WB_SUPPORT_FILES_H

#include "platform/paths.h"
#include "support/error.h"

#include <stddef.h>
#include <stdint.h>

/* Owned bytes. Those from this module are followed by a NUL, which `size` leaves out. */
typedef struct wb_bytes {
    void *data;
    size_t size;
} wb_bytes;

void wb_bytes_append(wb_bytes *bytes, const void *data, size_t size);
BL_PRINTF(2, 3) void wb_bytes_print(wb_bytes *bytes, const char *format, ...);
bool wb_bytes_equal(const wb_bytes *a, const wb_bytes *b);
void wb_bytes_free(wb_bytes *bytes);

bool wb_read_file(const char *path, wb_bytes *contents, wb_error *error);

/* Replaces the file in one step, so a failure leaves the old one. "-" is standard output. */
bool wb_write_file(const char *path, const void *data, size_t size, wb_error *error);

/* Creates a folder and those above it. */
bool wb_make_folders(const char *path, wb_error *error);

bool wb_file_exists(const char *path);
/* Whether a path, which may be NULL, stands for standard output. */
bool wb_is_piped(const char *path);

/* As PNG and zlib have it. */
uint32_t wb_crc32(const void *data, size_t size);

/* These two allocate. The stem of "a/b.frag" is "b". */
char *wb_path_stem(const char *path);
/* `path` as seen from the folder that holds the file `anchor`, which may be NULL. */
char *wb_path_beside(const char *anchor, const char *path);

#endif
