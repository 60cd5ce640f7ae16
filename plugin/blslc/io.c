#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for vasprintf
#include "io.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void *must(void *pointer) {
    if (pointer) return pointer;
    fputs("blslc: error: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

char *format(const char *pattern, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, pattern);
    int length = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    return must(length < 0 ? NULL : text);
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
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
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

/* ---- Writing ---- */

static bool write_all(int file, const char *bytes, size_t size) {
    while (size) {
        ssize_t written = write(file, bytes, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

/* Keeps the errno of an earlier failure. */
static bool close_after(int file, bool ok) {
    int error = errno;
    bool closed = close(file) == 0;
    if (!ok) errno = error;
    return ok && closed;
}

/* For devices and pipes, which cannot be replaced. */
static write_outcome write_in_place(const char *path, const void *bytes, size_t size) {
    int file = open(path, O_WRONLY | O_TRUNC);
    if (file < 0) return CANNOT_OPEN;
    return close_after(file, write_all(file, bytes, size)) ? WRITTEN : CANNOT_WRITE;
}

/* The draft is in the output's folder, because a rename is atomic only within a file system. */
static int open_draft(const char *path, char **draft) {
    const char *slash = strrchr(path, '/');
    for (unsigned attempt = 0;; attempt++) {
        *draft = format("%.*s.blslc-%ld-%u.tmp", slash ? (int)(slash - path + 1) : 0, path,
                        (long)getpid(), attempt);
        int file = open(*draft, O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (file >= 0 || errno != EEXIST) return file;
        free(*draft);
    }
}

static write_outcome replace(const char *path, const struct stat *old, const void *bytes,
                             size_t size) {
    char *draft = NULL;
    int file = open_draft(path, &draft);
    write_outcome outcome = CANNOT_OPEN;
    if (file >= 0) {
        if (old) fchmod(file, old->st_mode & 0777);
        bool ok = close_after(file, write_all(file, bytes, size)) && rename(draft, path) == 0;
        int error = errno;
        if (!ok) unlink(draft);
        errno = error;
        outcome = ok ? WRITTEN : CANNOT_WRITE;
    }
    free(draft);
    return outcome;
}

/* Holds signals back meanwhile, so that an interrupt leaves no draft behind. */
static write_outcome replace_undisturbed(const char *path, const struct stat *old,
                                         const void *bytes, size_t size) {
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    write_outcome outcome = replace(path, old, bytes, size);
    int error = errno;
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return outcome;
}

write_outcome write_file(const char *path, const void *bytes, size_t size) {
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return !fflush(stdout) && write_all(STDOUT_FILENO, bytes, size) ? WRITTEN : CANNOT_WRITE;
    struct stat old;
    if (stat(path, &old) != 0) return replace_undisturbed(path, NULL, bytes, size);
    if (!S_ISREG(old.st_mode)) return write_in_place(path, bytes, size);
    char behind_links[PATH_MAX];
    if (access(path, W_OK) != 0 || !realpath(path, behind_links)) return CANNOT_OPEN;
    return replace_undisturbed(behind_links, &old, bytes, size);
}
