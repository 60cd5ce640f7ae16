/* Writing a file by way of a draft beside it. */
#include "platform/files.h"
#include "platform/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
static bl_write_outcome write_in_place(const char *path, const void *bytes, size_t size) {
    int file = open(path, O_WRONLY | O_TRUNC);
    if (file < 0) return BL_CANNOT_OPEN;
    return close_after(file, write_all(file, bytes, size)) ? BL_WRITTEN : BL_CANNOT_WRITE;
}

/* The draft is in the output's folder, because a rename is atomic only within a file system. */
static int open_draft(const char *path, char *draft, size_t size) {
    for (unsigned attempt = 0;; attempt++) {
        snprintf(draft, size, "%.*s.blslc-%ld-%u.tmp", (int)(bl_file_name(path) - path), path,
                 (long)getpid(), attempt);
        int file = open(draft, O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (file >= 0 || errno != EEXIST) return file;
    }
}

static bl_write_outcome replace(const char *path, const struct stat *old, const void *bytes,
                                size_t size) {
    size_t draft_size = strlen(path) + 64;
    char *draft = malloc(draft_size);
    int file = draft ? open_draft(path, draft, draft_size) : -1;
    bl_write_outcome outcome = BL_CANNOT_OPEN;
    if (file >= 0) {
        if (old) fchmod(file, old->st_mode & 0777);
        bool ok = close_after(file, write_all(file, bytes, size)) && rename(draft, path) == 0;
        int error = errno;
        if (!ok) unlink(draft);
        errno = error;
        outcome = ok ? BL_WRITTEN : BL_CANNOT_WRITE;
    }
    free(draft);
    return outcome;
}

/* Holds signals back meanwhile, so that an interrupt leaves no draft behind. */
static bl_write_outcome replace_undisturbed(const char *path, const struct stat *old,
                                            const void *bytes, size_t size) {
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    bl_write_outcome outcome = replace(path, old, bytes, size);
    int error = errno;
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return outcome;
}

bl_write_outcome bl_write_file(const char *path, const void *bytes, size_t size) {
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return !fflush(stdout) && write_all(STDOUT_FILENO, bytes, size) ? BL_WRITTEN
                                                                        : BL_CANNOT_WRITE;
    struct stat old;
    if (stat(path, &old) != 0) return replace_undisturbed(path, NULL, bytes, size);
    if (!S_ISREG(old.st_mode)) return write_in_place(path, bytes, size);
    char behind_links[PATH_MAX];
    if (access(path, W_OK) != 0 || !realpath(path, behind_links)) return BL_CANNOT_OPEN;
    return replace_undisturbed(behind_links, &old, bytes, size);
}
