#include "support/files.h"

#include "platform/files.h"
#include "support/memory.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_FILE = 1 << 30, CHUNK = 1 << 16 };

static size_t capacity_for(size_t size) {
    size_t capacity = 256;
    while (capacity <= size) capacity *= 2;
    return capacity;
}

void wb_bytes_append(wb_bytes *bytes, const void *data, size_t size) {
    size_t total = bytes->size + size;
    bool same_top_bit = (total ^ bytes->size) < bytes->size; /* and so the same capacity */
    if (!bytes->data || (!same_top_bit && capacity_for(total) > capacity_for(bytes->size))) {
        void *larger = wb_alloc(capacity_for(total), 1);
        if (bytes->data) memcpy(larger, bytes->data, bytes->size);
        free(bytes->data);
        bytes->data = larger;
    }
    if (size) memcpy((char *)bytes->data + bytes->size, data, size);
    bytes->size = total;
}

void wb_bytes_print(wb_bytes *bytes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = wb_format_list(format, arguments);
    va_end(arguments);
    wb_bytes_append(bytes, text, strlen(text));
    free(text);
}

bool wb_bytes_equal(const wb_bytes *a, const wb_bytes *b) {
    return a->size == b->size && (!a->size || memcmp(a->data, b->data, a->size) == 0);
}

void wb_bytes_free(wb_bytes *bytes) {
    free(bytes->data);
    *bytes = (wb_bytes){0};
}

bool wb_read_file(const char *path, wb_bytes *contents, wb_error *error) {
    *contents = (wb_bytes){0};
    FILE *file = bl_open_file(path);
    if (!file) return wb_fail(error, "cannot read '%s': %s", path, strerror(errno));
    char chunk[CHUNK];
    size_t size;
    do {
        size = fread(chunk, 1, sizeof chunk, file);
        wb_bytes_append(contents, chunk, size);
    } while (size == sizeof chunk && contents->size < LARGEST_FILE);
    int cause = ferror(file) ? errno : feof(file) ? 0 : EFBIG;
    fclose(file);
    if (!cause) return true;
    wb_bytes_free(contents);
    return wb_fail(error, "cannot read '%s': %s", path, strerror(cause));
}

bool wb_write_file(const char *path, const void *data, size_t size, wb_error *error) {
    return bl_write_file(path, data, size) == BL_WRITTEN ||
           wb_fail(error, "cannot write '%s': %s", path, strerror(errno));
}

/* One above it may be a drive or a share, which cannot be made, so only the last has to succeed. */
bool wb_make_folders(const char *path, wb_error *error) {
    for (const char *end = path; *end; end++) {
        if (!bl_is_separator(*end) || end == path) continue;
        char *above = wb_format("%.*s", (int)(end - path), path);
        bl_make_folder(above);
        free(above);
    }
    return bl_make_folder(path) ||
           wb_fail(error, "cannot create the folder '%s': %s", path, strerror(errno));
}

bool wb_file_exists(const char *path) {
    return bl_stamp_of(path).exists != 0;
}

bool wb_is_piped(const char *path) {
    return path && strcmp(path, "-") == 0;
}

uint32_t wb_crc32(const void *data, size_t size) {
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xedb88320 : 0);
    }
    for (size_t i = 0; i < size; i++)
        crc = crc >> 8 ^ table[(crc ^ ((const uint8_t *)data)[i]) & 0xff];
    return ~crc;
}

char *wb_path_stem(const char *path) {
    const char *name = bl_file_name(path), *dot = strrchr(name, '.');
    return wb_format("%.*s", (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name)), name);
}

char *wb_path_beside(const char *anchor, const char *path) {
    if (!anchor || bl_is_absolute(path)) return wb_format("%s", path);
    return wb_format("%.*s%s", (int)(bl_file_name(anchor) - anchor), anchor, path);
}
