#include "support/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

double wb_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

wb_progress wb_progress_begin(const char *label) {
    return (wb_progress){.label = label, .started = wb_now()};
}

void wb_progress_update(wb_progress *progress, double done) {
    bool terminal = isatty(STDERR_FILENO);
    double now = wb_now(), elapsed = now - progress->started;
    if (elapsed < 1 || done <= 0 || now - progress->shown < (terminal ? 0.1 : 5)) return;
    progress->shown = now;
    fprintf(stderr, "%s%s: %.0f%%, %.0f s left%s", terminal ? "\r" : "", progress->label,
            100 * done, elapsed * (1 - done) / done, terminal ? "\033[K" : "\n");
}

void wb_progress_end(wb_progress *progress) {
    if (progress->shown > 0 && isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
}
