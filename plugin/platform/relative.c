#include "platform/relative.h"

#include "platform/files.h"
#include "platform/paths.h"

#include <stdlib.h>
#include <string.h>

/* The start of the last name in `length` bytes, each of whose names ends in a slash. */
static size_t last_name(const char *text, size_t length) {
    size_t start = length ? length - 1 : 0;
    while (start && text[start - 1] != '/') start--;
    return start;
}

/* With / for separators, and with no . or .. that the text alone can settle. */
static char *tidy(const char *path) {
    char *out = malloc(strlen(path) + 2);
    if (!out) return NULL;
    size_t length = 0;
    if (bl_is_separator(*path)) out[length++] = '/';
    size_t root = length;
    while (*path) {
        size_t size = 0, last = last_name(out, length);
        while (path[size] && !bl_is_separator(path[size])) size++;
        bool can_go_up = length > root && strncmp(out + last, "../", 3) != 0;
        if (size == 2 && !strncmp(path, "..", 2) && can_go_up) {
            length = last;
        } else if (size > 1 || (size == 1 && *path != '.')) {
            memcpy(out + length, path, size);
            length += size;
            out[length++] = '/';
        }
        path += size + (path[size] != 0);
    }
    out[length > root ? length - 1 : length] = 0;
    return out;
}

static char *settle(const char *path, bool on_disk) {
    char *full = on_disk ? bl_full_path(path) : NULL, *tidied = tidy(full ? full : path);
    free(full);
    return tidied;
}

static char *way_between(const char *anchor, const char *path) {
    size_t shared = 0, ups = 0;
    for (size_t i = 0; anchor[i] && anchor[i] == path[i]; i++)
        if (anchor[i] == '/') shared = i + 1;
    bool has_way = shared || (!bl_is_absolute(anchor) && !bl_is_absolute(path));
    for (const char *at = anchor + shared; has_way && *at; at++) ups += *at == '/';
    size_t rest = strlen(path + shared) + 1;
    char *way = malloc(3 * ups + rest);
    if (!way) return NULL;
    for (size_t i = 0; i < 3 * ups; i++) way[i] = "../"[i % 3];
    memcpy(way + 3 * ups, path + shared, rest);
    return way;
}

char *bl_path_from(const char *anchor, const char *path, bool on_disk) {
    char *from = settle(anchor, on_disk), *to = settle(path, on_disk);
    char *way = from && to ? way_between(from, to) : NULL;
    free(from);
    free(to);
    return way;
}
