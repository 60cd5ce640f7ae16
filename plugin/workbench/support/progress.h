/* Progress of long work, on standard error. Work that ends within a second shows nothing. A
 * terminal gets one line that is rewritten; a log gets a new line every few seconds. */
#ifndef WB_SUPPORT_PROGRESS_H
#define WB_SUPPORT_PROGRESS_H

#include "platform/process.h"

typedef struct wb_progress {
    const char *label;
    double started, shown;
} wb_progress;

wb_progress wb_progress_begin(const char *label);
/* `done` runs from 0 to 1. */
void wb_progress_update(wb_progress *progress, double done);
void wb_progress_end(wb_progress *progress);

#endif
