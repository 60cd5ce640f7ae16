/* Writing a file by way of a draft beside it. Windows refuses a plain rename over a file that is
 * open, as an output often is in a running engine, so there are three more ways to try. */
#include "platform/files.h"
#include "platform/paths.h"
#include "platform/windows/wide.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { RETRIES = 25, RETRY_MS = 20 };

static bool write_all(HANDLE file, const char *bytes, size_t size) {
    for (DWORD written = 0; size; bytes += written, size -= written)
        if (!WriteFile(file, bytes, size < 1 << 24 ? (DWORD)size : 1 << 24, &written, NULL))
            return bl_set_errno();
    return true;
}

static bl_write_outcome write_to(const wchar_t *path, DWORD disposition, const void *bytes,
                                 size_t size) {
    HANDLE file = CreateFileW(path, GENERIC_WRITE, BL_SHARE_ALL, NULL, disposition, 0, NULL);
    if (file == INVALID_HANDLE_VALUE) return bl_set_errno(), BL_CANNOT_OPEN;
    bool ok = write_all(file, bytes, size) &&
              (GetFileType(file) != FILE_TYPE_DISK || SetEndOfFile(file) || bl_set_errno());
    CloseHandle(file);
    return ok ? BL_WRITTEN : BL_CANNOT_WRITE;
}

/* A name in the same folder that no other running thread uses. */
static wchar_t *name_beside(const char *path, const char *extension) {
    size_t size = strlen(path) + 64;
    char *name = malloc(size);
    if (!name) return NULL;
    snprintf(name, size, "%.*s.blslc-%lu-%lu.%s", (int)(bl_file_name(path) - path), path,
             GetCurrentProcessId(), GetCurrentThreadId(), extension);
    wchar_t *wide = bl_wide_path(name);
    free(name);
    return wide;
}

/* On NTFS since Windows 10, a rename can leave the old bytes with those who have them open. Older
 * headers lack its declarations. */
static bool rename_as_posix(const wchar_t *draft, const wchar_t *target) {
    enum { FILE_RENAME_INFO_EX = 22, REPLACE_IF_EXISTS = 1, POSIX_SEMANTICS = 2 };
    size_t length = wcslen(target) * sizeof *target, size = sizeof(FILE_RENAME_INFO) + length;
    FILE_RENAME_INFO *request = calloc(1, size);
    if (!request) return false;
    memcpy(request, &(DWORD){REPLACE_IF_EXISTS | POSIX_SEMANTICS}, sizeof(DWORD));
    request->FileNameLength = (DWORD)length;
    memcpy((char *)request + offsetof(FILE_RENAME_INFO, FileName), target, length);
    HANDLE file = CreateFileW(draft, DELETE, BL_SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
    bool done = file != INVALID_HANDLE_VALUE &&
                SetFileInformationByHandle(file, (FILE_INFO_BY_HANDLE_CLASS)FILE_RENAME_INFO_EX,
                                           request, (DWORD)size);
    if (file != INVALID_HANDLE_VALUE) CloseHandle(file);
    free(request);
    return done;
}

/* Elsewhere, such a file can still be renamed out of the way. It goes when it is closed. */
static bool rename_past(const wchar_t *draft, const wchar_t *target, const wchar_t *aside) {
    if (!MoveFileExW(target, aside, MOVEFILE_REPLACE_EXISTING)) return false;
    if (MoveFileExW(draft, target, 0)) return DeleteFileW(aside), true;
    MoveFileExW(aside, target, 0);
    return false;
}

static bool rename_over(const wchar_t *draft, const wchar_t *target, const wchar_t *aside) {
    for (int i = 0; i < RETRIES; i++, Sleep(RETRY_MS)) {
        if (MoveFileExW(draft, target, MOVEFILE_REPLACE_EXISTING)) return true;
        bl_set_errno();
        if (errno != EACCES && errno != EBUSY) return false;
        if (rename_as_posix(draft, target) || rename_past(draft, target, aside)) return true;
    }
    errno = EBUSY;
    return false;
}

static bl_write_outcome replace(const char *path, const void *bytes, size_t size) {
    wchar_t *target = bl_wide_path(path), *draft = name_beside(path, "tmp"),
            *aside = name_beside(path, "old.tmp");
    errno = ENOMEM;
    bl_write_outcome outcome =
        target && draft && aside ? write_to(draft, CREATE_ALWAYS, bytes, size) : BL_CANNOT_OPEN;
    bool drafted = outcome == BL_WRITTEN, renamed = drafted && rename_over(draft, target, aside);
    if (!renamed && draft) DeleteFileW(draft);
    if (drafted && !renamed)
        outcome = errno == EBUSY ? write_to(target, OPEN_EXISTING, bytes, size) : BL_CANNOT_WRITE;
    int error = errno;
    free(aside);
    free(draft);
    free(target);
    errno = error;
    return outcome;
}

/* The caller frees it. */
static char *path_behind_links(HANDLE file) {
    DWORD length = GetFinalPathNameByHandleW(file, NULL, 0, 0) + 1;
    wchar_t *wide = calloc(length, sizeof *wide);
    char *path = wide && GetFinalPathNameByHandleW(file, wide, length, 0) ? bl_narrow(wide) : NULL;
    free(wide);
    return path;
}

/* For NUL, pipes and the like, and to have the system's own refusal of a folder. */
static bl_write_outcome write_in_place(const char *path, const void *bytes, size_t size) {
    wchar_t *wide = bl_wide_path(path);
    if (!wide) return bl_set_errno(), BL_CANNOT_OPEN;
    bl_write_outcome outcome = write_to(wide, OPEN_EXISTING, bytes, size);
    int error = errno;
    free(wide);
    errno = error;
    return outcome;
}

bl_write_outcome bl_write_file(const char *path, const void *bytes, size_t size) {
    if (strcmp(path, "-") == 0)
        return fwrite(bytes, 1, size, stdout) == size && !fflush(stdout) ? BL_WRITTEN
                                                                         : BL_CANNOT_WRITE;
    if (strncmp(path, "\\\\.\\", 4) == 0) return write_in_place(path, bytes, size);
    HANDLE old = bl_open_to_ask(path);
    if (old == INVALID_HANDLE_VALUE) return replace(path, bytes, size);
    BY_HANDLE_FILE_INFORMATION facts;
    bool replaceable =
        GetFileType(old) == FILE_TYPE_DISK && GetFileInformationByHandle(old, &facts) &&
        !(facts.dwFileAttributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY));
    char *real = replaceable ? path_behind_links(old) : NULL;
    CloseHandle(old);
    bl_write_outcome outcome =
        replaceable ? replace(real ? real : path, bytes, size) : write_in_place(path, bytes, size);
    int error = errno;
    free(real);
    errno = error;
    return outcome;
}
