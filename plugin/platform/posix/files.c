#include "platform/files.h"

#include "platform/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

FILE *bl_open_file(const char *path) {
    return fopen(path, "rb");
}

bool bl_make_folder(const char *path) {
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

char *bl_full_path(const char *path) {
    const char *name = bl_file_name(path);
    char *folder = name > path ? strndup(path, (size_t)(name - path)) : strdup(".");
    char *real = folder ? realpath(folder, NULL) : NULL;
    size_t size = real ? strlen(real) + strlen(name) + 2 : 0;
    char *full = real ? malloc(size) : NULL;
    if (full) snprintf(full, size, "%s/%s", real, name);
    free(real);
    free(folder);
    return full;
}

bool bl_is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static uint64_t nanoseconds(struct timespec time) {
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

bl_stamp bl_stamp_of(const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return (bl_stamp){0};
    return (bl_stamp){true, s.st_ino, (uint64_t)s.st_size, nanoseconds(s.st_ctim)};
}

uint64_t bl_file_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return nanoseconds(now);
}
