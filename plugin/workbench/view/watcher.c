#include "view/watcher.h"

#include <string.h>

void wb_watch(wb_watcher *watcher, const char *path) {
    for (size_t i = 0; i < watcher->count; i++)
        if (strcmp(watcher->paths.items[i], path) == 0) return;
    wb_strings_add(&watcher->paths, "%s", path);
    *WB_APPEND(watcher->states, watcher->count) = bl_stamp_of(path);
}

bool wb_watcher_poll(wb_watcher *watcher) {
    bool changed = false;
    for (size_t i = 0; i < watcher->count; i++) {
        bl_stamp now = bl_stamp_of(watcher->paths.items[i]);
        changed |= memcmp(&now, &watcher->states[i], sizeof now) != 0;
        watcher->states[i] = now;
    }
    return changed;
}

void wb_watcher_free(wb_watcher *watcher) {
    wb_strings_free(&watcher->paths);
    free(watcher->states);
}
