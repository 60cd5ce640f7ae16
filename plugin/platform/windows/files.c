#include "platform/files.h"

#include "platform/windows/wide.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>

typedef struct file_facts {
    BY_HANDLE_FILE_INFORMATION general;
    FILE_BASIC_INFO times;
} file_facts;

static bool ask_about(const char *path, file_facts *facts) {
    HANDLE file = bl_open_to_ask(path);
    if (file == INVALID_HANDLE_VALUE) return false;
    bool known =
        GetFileInformationByHandle(file, &facts->general) &&
        GetFileInformationByHandleEx(file, FileBasicInfo, &facts->times, sizeof facts->times);
    CloseHandle(file);
    return known;
}

static bool is_folder(const file_facts *facts) {
    return facts->general.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
}

static uint64_t joined(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

static uint64_t identity(const file_facts *facts) {
    return joined(facts->general.nFileIndexHigh, facts->general.nFileIndexLow);
}

/* Unlike _wfopen, this lets an editor replace the file meanwhile. */
FILE *bl_open_file(const char *path) {
    wchar_t *wide = bl_wide_path(path);
    HANDLE file = wide ? CreateFileW(wide, GENERIC_READ, BL_SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL)
                       : INVALID_HANDLE_VALUE;
    if (file == INVALID_HANDLE_VALUE) bl_set_errno();
    int error = errno;
    free(wide);
    if (file == INVALID_HANDLE_VALUE) {
        file_facts facts;
        errno = error == EACCES && ask_about(path, &facts) && is_folder(&facts) ? EISDIR : error;
        return NULL;
    }
    int descriptor = _open_osfhandle((intptr_t)file, _O_RDONLY | _O_BINARY);
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "rb");
    if (descriptor < 0) CloseHandle(file);
    if (descriptor >= 0 && !stream) _close(descriptor);
    return stream;
}

bool bl_make_folder(const char *path) {
    file_facts facts;
    if (ask_about(path, &facts)) return true;
    wchar_t *wide = bl_wide_path(path);
    bool made = (wide && CreateDirectoryW(wide, NULL)) || GetLastError() == ERROR_ALREADY_EXISTS ||
                bl_set_errno();
    free(wide);
    return made;
}

/* Tools differ in the case of a drive's letter. */
char *bl_full_path(const char *path) {
    wchar_t *wide = bl_widen(path);
    DWORD length = wide ? GetFullPathNameW(wide, 0, NULL, NULL) : 0;
    wchar_t *whole = length ? calloc(length, sizeof *whole) : NULL;
    char *full = whole && GetFullPathNameW(wide, length, whole, NULL) ? bl_narrow(whole) : NULL;
    if (full && full[0] >= 'a' && full[0] <= 'z') full[0] = (char)(full[0] - 'a' + 'A');
    free(whole);
    free(wide);
    return full;
}

bool bl_is_same_file(const char *a, const char *b) {
    file_facts first, second;
    return ask_about(a, &first) && ask_about(b, &second) && !is_folder(&first) &&
           first.general.dwVolumeSerialNumber == second.general.dwVolumeSerialNumber &&
           identity(&first) && identity(&first) == identity(&second);
}

bl_stamp bl_stamp_of(const char *path) {
    file_facts facts;
    if (!ask_about(path, &facts)) return (bl_stamp){0};
    /* FAT has no time of change. */
    LONGLONG changed = facts.times.ChangeTime.QuadPart ? facts.times.ChangeTime.QuadPart
                                                       : facts.times.LastWriteTime.QuadPart;
    return (bl_stamp){true, identity(&facts),
                      joined(facts.general.nFileSizeHigh, facts.general.nFileSizeLow),
                      (uint64_t)changed};
}

uint64_t bl_file_clock(void) {
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    return joined(now.dwHighDateTime, now.dwLowDateTime);
}
