#include "platform/windows/wide.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) SetLastError(ERROR_NOT_ENOUGH_MEMORY);
    return memory;
}

wchar_t *bl_widen(const char *text) {
    int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = count ? allocate((size_t)count, sizeof *wide) : NULL;
    if (wide) MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *bl_narrow(const wchar_t *text) {
    int count = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = count ? allocate((size_t)count, 1) : NULL;
    if (narrow) WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, count, NULL, NULL);
    return narrow;
}

/* C:\a becomes \\?\C:\a, and \\host\a becomes \\?\UNC\host\a. */
static wchar_t *without_limit(const wchar_t *path, DWORD full_length) {
    enum { ROOM = 8 };
    wchar_t *whole = allocate(ROOM + full_length, sizeof *whole);
    if (!whole) return NULL;
    GetFullPathNameW(path, full_length, whole + ROOM, NULL);
    const wchar_t *rest = whole + ROOM, *prefix = L"\\\\?\\";
    if (rest[0] == L'\\' && rest[1] == L'\\') {
        bool has_prefix = rest[2] == L'?' || rest[2] == L'.';
        prefix = has_prefix ? L"\\" : L"\\\\?\\UNC";
        rest++;
    }
    wmemmove(whole + wcslen(prefix), rest, wcslen(rest) + 1);
    wmemcpy(whole, prefix, wcslen(prefix));
    return whole;
}

wchar_t *bl_wide_path(const char *path) {
    enum { LONGEST_FOLDER = MAX_PATH - 12 };
    wchar_t *wide = bl_widen(path);
    DWORD full_length = wide ? GetFullPathNameW(wide, 0, NULL, NULL) : 0;
    if (full_length < LONGEST_FOLDER) return wide;
    wchar_t *whole = without_limit(wide, full_length);
    free(wide);
    return whole;
}

HANDLE bl_open_to_ask(const char *path) {
    wchar_t *wide = bl_wide_path(path);
    if (!wide) return INVALID_HANDLE_VALUE;
    HANDLE file = CreateFileW(wide, FILE_READ_ATTRIBUTES, BL_SHARE_ALL, NULL, OPEN_EXISTING,
                              FILE_FLAG_BACKUP_SEMANTICS, NULL);
    free(wide);
    return file;
}

bool bl_set_errno(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_DIRECTORY:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: errno = ENOENT; break;
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT: errno = EACCES; break;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE: errno = EBUSY; break;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: errno = ENOSPC; break;
    case ERROR_FILENAME_EXCED_RANGE: errno = ENAMETOOLONG; break;
    case ERROR_NOT_ENOUGH_MEMORY: errno = ENOMEM; break;
    default: errno = EIO;
    }
    return false;
}
