/* Notices when files are saved. It looks each up by name, so an editor may replace the file. */
#ifndef WB_VIEW_WATCHER_H
#define WB_VIEW_WATCHER_H

#include "platform/files.h"
#include "support/memory.h"

/* Starts as {0}. */
typedef struct wb_watcher {
    wb_strings paths;
    bl_stamp *states;
    size_t count;
} wb_watcher;

/* The file need not exist. One that is already watched keeps any change not yet noticed. */
void wb_watch(wb_watcher *watcher, const char *path);
/* Whether any file has changed since the last call. */
bool wb_watcher_poll(wb_watcher *watcher);
void wb_watcher_free(wb_watcher *watcher);

#endif
