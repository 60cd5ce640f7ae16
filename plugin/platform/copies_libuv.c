#include "platform/copies.h"

#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uv.h>

typedef struct pool {
    uv_loop_t loop;
    char program[4096];
    const bl_copy *copies;
    size_t count, next;
    unsigned seconds;
    bl_copy_listener *listener;
    void *user;
} pool;

/* Runs one copy after another. Each handle's data points here. */
typedef struct lane {
    pool *pool;
    size_t index;
    uv_process_t process;
    uv_pipe_t pipe;
    uv_timer_t timer;
    int open_handles;
    char *output;
    size_t size;
    char failure[128];
} lane;

static void start_next(lane *l);

static void on_close(uv_handle_t *handle) {
    lane *l = handle->data;
    if (--l->open_handles) return;
    if (l->output) l->output[l->size] = 0;
    l->pool->listener(l->pool->user, l->index, l->output ? l->output : "",
                      *l->failure ? l->failure : NULL);
    free(l->output);
    start_next(l);
}

static void make_room(uv_handle_t *pipe, size_t size, uv_buf_t *room) {
    lane *l = pipe->data;
    char *grown = realloc(l->output, l->size + size + 1);
    if (grown) l->output = grown;
    *room = grown ? uv_buf_init(grown + l->size, (unsigned)size) : uv_buf_init(NULL, 0);
}

static void on_output(uv_stream_t *pipe, ssize_t size, const uv_buf_t *room) {
    lane *l = pipe->data;
    (void)room;
    if (size < 0)
        uv_close((uv_handle_t *)pipe, on_close);
    else
        l->size += (size_t)size;
}

static void on_end(uv_process_t *process, int64_t status, int signal_number) {
    lane *l = process->data;
    if (!*l->failure && signal_number)
        snprintf(l->failure, sizeof l->failure, "crashed, with signal %d", signal_number);
    if (!*l->failure && status)
        snprintf(l->failure, sizeof l->failure, "ended with status %lld", (long long)status);
    uv_close((uv_handle_t *)&l->timer, on_close);
    uv_close((uv_handle_t *)process, on_close);
}

static void on_deadline(uv_timer_t *timer) {
    lane *l = timer->data;
    snprintf(l->failure, sizeof l->failure, "was stopped after %u s", l->pool->seconds);
    uv_process_kill(&l->process, SIGKILL);
}

/* Even a failed uv_spawn leaves a handle to close, so `words` is made before any handle is. */
static void spawn(lane *l, char **words) {
    pool *p = l->pool;
    uv_pipe_init(&p->loop, &l->pipe, 0);
    uv_timer_init(&p->loop, &l->timer);
    uv_stdio_container_t streams[3] = {
        [1] = {(uv_stdio_flags)(UV_CREATE_PIPE | UV_WRITABLE_PIPE), {(uv_stream_t *)&l->pipe}}};
    uv_process_options_t options = {.exit_cb = on_end,
                                    .file = p->program,
                                    .args = words,
                                    .cwd = p->copies[l->index].folder,
                                    .stdio_count = 3,
                                    .stdio = streams};
    int error = uv_spawn(&p->loop, &l->process, &options);
    l->process.data = l->pipe.data = l->timer.data = l;
    l->open_handles = 3;
    if (error) {
        snprintf(l->failure, sizeof l->failure, "could not start: %s", uv_strerror(error));
        uv_close((uv_handle_t *)&l->pipe, on_close);
        on_end(&l->process, 0, 0);
        return;
    }
    uv_read_start((uv_stream_t *)&l->pipe, make_room, on_output);
    uv_timer_start(&l->timer, on_deadline, 1000 * (uint64_t)p->seconds, 0);
}

static void start_next(lane *l) {
    pool *p = l->pool;
    for (bool is_running = false; !is_running && p->next < p->count;) {
        *l = (lane){.pool = p, .index = p->next++};
        const bl_copy *copy = &p->copies[l->index];
        char **words = (char **)calloc(copy->word_count + 2, sizeof *words);
        is_running = words != NULL;
        if (!words) {
            p->listener(p->user, l->index, "", "could not start: out of memory");
            continue;
        }
        words[0] = p->program;
        for (size_t i = 0; i < copy->word_count; i++) words[i + 1] = copy->words[i];
        spawn(l, words);
        free((void *)words);
    }
}

const char *bl_run_copies(const bl_copy *copies, size_t count, unsigned seconds,
                          bl_copy_listener *listener, void *user) {
    pool p = {
        .copies = copies, .count = count, .seconds = seconds, .listener = listener, .user = user};
    size_t size = sizeof p.program, width = uv_available_parallelism();
    int error = uv_exepath(p.program, &size);
    if (!error) error = uv_loop_init(&p.loop);
    if (error) return uv_strerror(error);
    lane *lanes = calloc(width, sizeof *lanes);
    const char *failure = lanes ? NULL : "out of memory";
    for (size_t i = 0; lanes && i < width; i++) {
        lanes[i].pool = &p;
        start_next(&lanes[i]);
    }
    uv_run(&p.loop, UV_RUN_DEFAULT);
    uv_loop_close(&p.loop);
    free(lanes);
    return failure;
}
