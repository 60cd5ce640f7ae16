#include "platform/paths.h"

#include <string.h>

#ifdef _WIN32
enum { IS_WINDOWS = 1 };
#else
enum { IS_WINDOWS = 0 };
#endif

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool has_drive(const char *path) {
    return IS_WINDOWS && lower(path[0]) >= 'a' && lower(path[0]) <= 'z' && path[1] == ':';
}

bool bl_is_separator(char c) {
    return c == '/' || (IS_WINDOWS && c == '\\');
}

bool bl_is_absolute(const char *path) {
    return bl_is_separator(path[0]) || has_drive(path);
}

const char *bl_file_name(const char *path) {
    const char *name = has_drive(path) ? path + 2 : path;
    for (const char *at = name; *at; at++)
        if (bl_is_separator(*at)) name = at + 1;
    return name;
}

bool bl_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), tail = strlen(extension);
    if (length < tail) return false;
    for (size_t i = 0; i < tail; i++)
        if (lower(path[length - tail + i]) != lower(extension[i])) return false;
    return true;
}
