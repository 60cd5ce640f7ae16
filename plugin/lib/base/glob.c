#include "base/glob.h"

#include <string.h>

/* A wildcard that may yet take more of the path: what follows it, and where that was last tried. */
typedef struct retry {
    const char *pattern, *path;
} retry;

static const char *next_character(const char *text) {
    do text++;
    while ((*text & 0xC0) == 0x80);
    return text;
}

/* Only the latest wildcard of each kind is ever widened, so no pattern takes exponential time. */
bool bl_glob_matches(const char *pattern, const char *path) {
    const char *whole = pattern;
    retry in_name = {0}, across = {0};
    bool takes_whole_folders = false;
    while (*pattern || *path) {
        if (pattern[0] == '*' && pattern[1] == '*') {
            bool starts_name = pattern == whole || pattern[-1] == '/';
            pattern += strspn(pattern, "*");
            takes_whole_folders = starts_name && *pattern == '/';
            pattern += takes_whole_folders;
            across = (retry){pattern, path};
            in_name = (retry){0};
        } else if (*pattern == '*') {
            in_name = (retry){++pattern, path};
        } else if (*path && (*pattern == '?' ? *path != '/' : *pattern == *path)) {
            path = *pattern++ == '?' ? next_character(path) : path + 1;
        } else if (in_name.path && *in_name.path && *in_name.path != '/') {
            pattern = in_name.pattern;
            path = in_name.path = next_character(in_name.path);
        } else {
            if (!across.path || !*across.path) return false;
            const char *taken = takes_whole_folders ? strchr(across.path, '/') : across.path;
            if (!taken) return false;
            pattern = across.pattern;
            path = across.path = next_character(taken);
            in_name = (retry){0};
        }
    }
    return true;
}
