#include "support/files.h"

#include "support/memory.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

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
    FILE *file = fopen(path, "rb");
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

static bool write_directly(const char *path, const char *mode, const void *data, size_t size) {
    FILE *file = fopen(path, mode);
    if (!file) return false;
    bool written = fwrite(data, 1, size, file) == size;
    return fclose(file) == 0 && written;
}

static bool write_and_rename(const char *path, const void *data, size_t size) {
    char *target = realpath(path, NULL); /* a link keeps pointing at the new contents */
    char *draft = wb_format("%s.%ld.tmp", target ? target : path, (long)getpid());
    bool done =
        write_directly(draft, "wbx", data, size) && rename(draft, target ? target : path) == 0;
    int cause = errno;
    if (!done) remove(draft);
    free(draft);
    free(target);
    errno = cause;
    return done;
}

bool wb_write_file(const char *path, const void *data, size_t size, wb_error *error) {
    struct stat status;
    bool done;
    if (strcmp(path, "-") == 0)
        done = fwrite(data, 1, size, stdout) == size && fflush(stdout) == 0;
    else if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        done = write_directly(path, "wb", data, size); /* a device or pipe is not to be replaced */
    else
        done = write_and_rename(path, data, size);
    return done || wb_fail(error, "cannot write '%s': %s", path, strerror(errno));
}

bool wb_make_folders(const char *path, wb_error *error) {
    char *partial = wb_format("%s/", path);
    int cause = 0;
    for (char *slash = strchr(partial + 1, '/'); slash && !cause; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST) cause = errno;
        *slash = '/';
    }
    free(partial);
    return !cause || wb_fail(error, "cannot create the folder '%s': %s", path, strerror(cause));
}

bool wb_file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool wb_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *wb_path_stem(const char *path) {
    const char *name = file_name(path), *dot = strrchr(name, '.');
    return wb_format("%.*s", (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name)), name);
}

char *wb_path_beside(const char *anchor, const char *path) {
    if (!anchor || path[0] == '/') return wb_format("%s", path);
    return wb_format("%.*s%s", (int)(file_name(anchor) - anchor), anchor, path);
}
