#include "view/watcher.h"

#include <string.h>
#include <sys/stat.h>

static wb_key state_of(const char *path) {
    wb_key state = {0};
    struct stat file;
    if (stat(path, &file) != 0) return state;
    wb_key_add(&state, &file.st_ino, sizeof file.st_ino);
    wb_key_add(&state, &file.st_size, sizeof file.st_size);
    wb_key_add(&state, &file.st_ctim, sizeof file.st_ctim);
    return state;
}

void wb_watch(wb_watcher *watcher, const char *path) {
    for (size_t i = 0; i < watcher->count; i++)
        if (strcmp(watcher->paths.items[i], path) == 0) return;
    wb_strings_add(&watcher->paths, "%s", path);
    *WB_APPEND(watcher->states, watcher->count) = state_of(path);
}

bool wb_watcher_poll(wb_watcher *watcher) {
    bool changed = false;
    for (size_t i = 0; i < watcher->count; i++) {
        wb_key before = watcher->states[i], now = state_of(watcher->paths.items[i]);
        changed |= now.low != before.low || now.high != before.high;
        watcher->states[i] = now;
    }
    return changed;
}

void wb_watcher_free(wb_watcher *watcher) {
    wb_strings_free(&watcher->paths);
    free(watcher->states);
}
