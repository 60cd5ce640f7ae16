/* Between our UTF-8 and errno, and Windows' UTF-16 and error codes. */
#ifndef BL_PLATFORM_WINDOWS_WIDE_H
#define BL_PLATFORM_WINDOWS_WIDE_H

#define WIN32_LEAN_AND_MEAN
#include <stdbool.h>
#include <windows.h>

#define BL_SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* The caller frees what these three return. NULL sets the last error. */
wchar_t *bl_widen(const char *text);
char *bl_narrow(const wchar_t *text);
/* A path that is too long for the classic limit gets the prefix that lifts it. */
wchar_t *bl_wide_path(const char *path);

/* Opens an existing file or folder only to ask about it, which disturbs no other process. */
HANDLE bl_open_to_ask(const char *path);
/* Sets errno from the last error. Returns false. */
bool bl_set_errno(void);

#endif
