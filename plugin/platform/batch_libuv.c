#include "batch.h"

#include <stdlib.h>
#include <uv.h>

/* The stack is that which the limits on nesting take for granted. */
enum { MOST_THREADS = 32, STACK_BYTES = 8 << 20 };

typedef struct crew {
    const bl_batch *batch;
    uv_mutex_t lock; /* of the two below */
    size_t next;
    void **results;
    uv_cond_t has_result;
} crew;

static void work_on(void *user) {
    crew *c = user;
    uv_mutex_lock(&c->lock);
    while (c->next < c->batch->count) {
        size_t index = c->next++;
        uv_mutex_unlock(&c->lock);
        void *result = c->batch->work(c->batch->user, index);
        uv_mutex_lock(&c->lock);
        c->results[index] = result;
        uv_cond_signal(&c->has_result);
    }
    uv_mutex_unlock(&c->lock);
}

static void *result_of(crew *c, size_t index) {
    uv_mutex_lock(&c->lock);
    while (!c->results[index]) uv_cond_wait(&c->has_result, &c->lock);
    void *result = c->results[index];
    uv_mutex_unlock(&c->lock);
    return result;
}

static bool run(crew *c, size_t wanted) {
    const uv_thread_options_t options = {.flags = UV_THREAD_HAS_STACK_SIZE,
                                         .stack_size = STACK_BYTES};
    uv_thread_t threads[MOST_THREADS];
    size_t started = 0;
    while (started < wanted && started < MOST_THREADS &&
           uv_thread_create_ex(&threads[started], &options, work_on, c) == 0)
        started++;
    for (size_t i = 0; started && i < c->batch->count; i++)
        c->batch->take(c->batch->user, i, result_of(c, i));
    for (size_t i = 0; i < started; i++) uv_thread_join(&threads[i]);
    return started > 0;
}

static size_t count_cores(void) {
#if UV_VERSION_HEX >= 0x012C00
    return uv_available_parallelism();
#else
    return 1;
#endif
}

bool bl_run_batch(const bl_batch *batch) {
    size_t cores = count_cores(), wanted = cores < batch->count ? cores : batch->count;
    crew c = {.batch = batch};
    if (wanted < 2 || uv_mutex_init(&c.lock) != 0) return false;
    bool ran = false;
    if (uv_cond_init(&c.has_result) == 0) {
        c.results = calloc(batch->count, sizeof *c.results);
        ran = c.results && run(&c, wanted);
        free(c.results);
        uv_cond_destroy(&c.has_result);
    }
    uv_mutex_destroy(&c.lock);
    return ran;
}
