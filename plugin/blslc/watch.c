/* Paths are polled by name. That is all it takes to follow an editor that saves by rename, a link
 * that is pointed elsewhere, a folder that is replaced or a file on a network share, each of which
 * slips past change notifications. */
#include "watch.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

enum { POLL_MS = 50, SETTLE_MS = 15 };

/* All zero for a file that is not there. */
typedef struct stamp {
    long long inode, size, changed_s, changed_ns;
} stamp;

typedef struct watched {
    string_list paths;
    stamp *stamps;
} watched;

static volatile sig_atomic_t stopping;

static void stop(int signal_number) {
    (void)signal_number;
    stopping = 1;
}

static void pause_for(long milliseconds) {
    nanosleep(&(struct timespec){.tv_nsec = milliseconds * 1000000}, NULL);
}

/* The time of the last change of status, which a tool that restores an old file cannot set back. */
static stamp stamp_of(const char *path) {
    struct stat s;
    if (stat(path, &s) != 0) return (stamp){0};
    return (stamp){(long long)s.st_ino, s.st_size, s.st_ctim.tv_sec, s.st_ctim.tv_nsec};
}

/* Takes new stamps, and returns whether any differs. */
static bool restamp(watched *w) {
    bool changed = false;
    for (size_t i = 0; i < w->paths.count; i++) {
        stamp now = stamp_of(w->paths.items[i]);
        changed |= memcmp(&now, &w->stamps[i], sizeof now) != 0;
        w->stamps[i] = now;
    }
    return changed;
}

/* A save during the compile must not be missed. So a known path keeps the stamp from before it,
 * and a new one counts as changed if it is younger than the compile. */
static stamp stamp_as_read(const watched *before, const char *path, struct timespec started) {
    for (size_t i = 0; i < before->paths.count; i++)
        if (strcmp(before->paths.items[i], path) == 0) return before->stamps[i];
    stamp now = stamp_of(path);
    bool is_younger = now.changed_s > started.tv_sec ||
                      (now.changed_s == started.tv_sec && now.changed_ns >= started.tv_nsec);
    return is_younger ? (stamp){0} : now;
}

static void rebuild(const builder *b, const input *file, watched *w) {
    struct timespec started;
    clock_gettime(CLOCK_REALTIME, &started);
    watched next = {0};
    bool ok = build(b, file, &next.paths);
    report_totals(b->errors);
    if (!b->errors->json)
        fprintf(b->errors->stream, "%s: %s %s\n", b->errors->program, file->path,
                ok ? "compiled" : "failed; the output is as it was");
    next.stamps = must(calloc(next.paths.count + 1, sizeof(stamp)));
    for (size_t i = 0; i < next.paths.count; i++)
        next.stamps[i] = stamp_as_read(w, next.paths.items[i], started);
    list_free(&w->paths);
    free(w->stamps);
    *w = next;
}

/* An editor's save may be several steps, so this waits for the last. */
static void rebuild_if_changed(const builder *b, const input *file, watched *w) {
    if (!restamp(w)) return;
    do pause_for(SETTLE_MS);
    while (restamp(w) && !stopping);
    rebuild(b, file, w);
}

void watch(const builder *b) {
    const command *c = b->command;
    struct sigaction on_signal = {.sa_handler = stop};
    sigaction(SIGINT, &on_signal, NULL);
    sigaction(SIGTERM, &on_signal, NULL);
    watched *all = must(calloc(c->input_count, sizeof *all));
    for (size_t i = 0; i < c->input_count && !stopping; i++) rebuild(b, &c->inputs[i], &all[i]);
    while (!stopping) {
        pause_for(POLL_MS);
        for (size_t i = 0; i < c->input_count && !stopping; i++)
            rebuild_if_changed(b, &c->inputs[i], &all[i]);
    }
    for (size_t i = 0; i < c->input_count; i++) {
        list_free(&all[i].paths);
        free(all[i].stamps);
    }
    free(all);
}
