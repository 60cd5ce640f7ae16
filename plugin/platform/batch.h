/* Many pieces of work on every core, whose results are taken in order. */
#ifndef BL_PLATFORM_BATCH_H
#define BL_PLATFORM_BATCH_H

#include <stdbool.h>
#include <stddef.h>

typedef struct bl_batch {
    size_t count;
    void *(*work)(void *user, size_t index); /* on any thread, several at once; never gives NULL */
    void (*take)(void *user, size_t index, void *result); /* on the calling thread */
    void *user;
} bl_batch;

/* Returns false, having done nothing, if there is one core or no thread can be started. */
bool bl_run_batch(const bl_batch *batch);

#endif
