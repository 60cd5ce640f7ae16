#include "support/progress.h"

#include <stdio.h>

wb_progress wb_progress_begin(const char *label) {
    return (wb_progress){.label = label, .started = bl_seconds()};
}

void wb_progress_update(wb_progress *progress, double done) {
    bool terminal = bl_is_terminal(stderr);
    double now = bl_seconds(), elapsed = now - progress->started;
    if (elapsed < 1 || done <= 0 || now - progress->shown < (terminal ? 0.1 : 5)) return;
    progress->shown = now;
    fprintf(stderr, "%s%s: %.0f%%, %.0f s left%s", terminal ? "\r" : "", progress->label,
            100 * done, elapsed * (1 - done) / done, terminal ? "\033[K" : "\n");
}

void wb_progress_end(wb_progress *progress) {
    if (progress->shown > 0 && bl_is_terminal(stderr)) fputs("\r\033[K", stderr);
}
