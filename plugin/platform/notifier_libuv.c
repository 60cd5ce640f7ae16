/* The adapter for libuv, which has inotify, FSEvents and ReadDirectoryChangesW behind it. It
 * listens to folders and not to files, since editors save by putting another file in the old one's
 * place. */
#include "platform/notifier.h"
#include "platform/paths.h"
#include "platform/process.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

typedef struct folder {
    uv_fs_event_t listener;
    struct folder *next;
    char *path;
} folder;

struct bl_notifier {
    uv_loop_t loop;
    uv_timer_t timer;
    folder *folders;
    bool changed;
};

bl_notifier *bl_notifier_create(void) {
    bl_notifier *notifier = calloc(1, sizeof *notifier);
    if (!notifier || uv_loop_init(&notifier->loop) != 0) {
        free(notifier);
        return NULL;
    }
    notifier->loop.data = notifier;
    uv_timer_init(&notifier->loop, &notifier->timer);
    return notifier;
}

static void on_change(uv_fs_event_t *listener, const char *name, int events, int status) {
    (void)name, (void)events;
    if (status < 0) uv_fs_event_stop(listener);
    ((bl_notifier *)listener->loop->data)->changed = true;
    uv_stop(listener->loop);
}

static void on_timeout(uv_timer_t *timer) {
    uv_stop(timer->loop);
}

/* The caller frees it. NULL if nothing is there. */
static char *real_path(bl_notifier *notifier, const char *path) {
    uv_fs_t request;
    bool found = uv_fs_realpath(&notifier->loop, &request, path, NULL) == 0;
    char *real = found ? strdup(request.ptr) : NULL;
    uv_fs_req_cleanup(&request);
    return real;
}

/* Takes over `path`. */
static void listen_to(bl_notifier *notifier, char *path) {
    folder *f = notifier->folders;
    while (f && strcmp(f->path, path) != 0) f = f->next;
    if (f || !(f = calloc(1, sizeof *f))) {
        free(path);
        return;
    }
    *f = (folder){.next = notifier->folders, .path = path};
    notifier->folders = f;
    uv_fs_event_init(&notifier->loop, &f->listener);
    uv_fs_event_start(&f->listener, on_change, path, 0);
}

/* By its real path: on Windows, libuv aborts on a folder that is given by a short name. */
static void listen_around(bl_notifier *notifier, const char *file) {
    char *given = strdup(file);
    if (!given) return;
    given[bl_file_name(file) - file] = '\0';
    char *real = real_path(notifier, *given ? given : ".");
    if (real) listen_to(notifier, real);
    free(given);
}

void bl_notifier_add(bl_notifier *notifier, const char *path) {
    if (!notifier) return;
    char *real = real_path(notifier, path);
    listen_around(notifier, path);
    if (real) listen_around(notifier, real);
    free(real);
}

bool bl_notifier_wait(bl_notifier *notifier, unsigned milliseconds) {
    if (!notifier) {
        bl_sleep(milliseconds);
        return false;
    }
    notifier->changed = false;
    uv_update_time(&notifier->loop);
    uv_timer_start(&notifier->timer, on_timeout, milliseconds, 0);
    uv_run(&notifier->loop, UV_RUN_DEFAULT);
    return notifier->changed;
}

void bl_notifier_destroy(bl_notifier *notifier) {
    if (!notifier) return;
    uv_close((uv_handle_t *)&notifier->timer, NULL);
    for (folder *f = notifier->folders; f; f = f->next) uv_close((uv_handle_t *)&f->listener, NULL);
    uv_run(&notifier->loop, UV_RUN_DEFAULT);
    uv_loop_close(&notifier->loop);
    for (folder *f = notifier->folders, *next = NULL; f; f = next) {
        next = f->next;
        free(f->path);
        free(f);
    }
    free(notifier);
}
