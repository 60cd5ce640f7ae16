/* --watch: builds every input, and then each again whenever a file that it read changes. */
#ifndef BLSLC_WATCH_H
#define BLSLC_WATCH_H

#include "build.h"

/* Returns when interrupted or terminated. */
void watch(const builder *b);

#endif
