/* Whether a file changed is decided by its stamp, looked up by name. That follows an editor that
 * saves by rename, a link that is pointed elsewhere, a folder that is replaced and a network share,
 * each of which can slip past notifications. A notification only ends the wait between two looks.
 */
#include "watch.h"

#include "platform/files.h"
#include "platform/notifier.h"
#include "platform/process.h"

#include <stdlib.h>
#include <string.h>

enum {
    POLL_MS = 100,
    SETTLE_MS = 3,   /* how long a file must stay as it is before it is read */
    MID_SAVE_MS = 50 /* the same if it has become empty or is gone, as happens during a save */
};

typedef struct watched {
    string_list paths;
    bl_stamp *stamps;
} watched;

/* Takes new stamps. Returns how long to let the files settle, or 0 if none has changed. */
static unsigned restamp(watched *w) {
    unsigned wait = 0;
    for (size_t i = 0; i < w->paths.count; i++) {
        bl_stamp now = bl_stamp_of(w->paths.items[i]);
        if (memcmp(&now, &w->stamps[i], sizeof now) != 0 && wait != MID_SAVE_MS)
            wait = now.size ? SETTLE_MS : MID_SAVE_MS;
        w->stamps[i] = now;
    }
    return wait;
}

/* A save during the compile must not be missed. So a known path keeps the stamp from before it,
 * and a new one counts as changed if it is younger than the compile. */
static bl_stamp stamp_as_read(const watched *before, const char *path, uint64_t started) {
    for (size_t i = 0; i < before->paths.count; i++)
        if (strcmp(before->paths.items[i], path) == 0) return before->stamps[i];
    bl_stamp now = bl_stamp_of(path);
    return now.changed >= started ? (bl_stamp){0} : now;
}

static void rebuild(const builder *b, const input *file, watched *w) {
    uint64_t started = bl_file_clock();
    watched next = {0};
    bool ok = build(b, file, &next.paths);
    report_totals(b->errors);
    if (!b->errors->json)
        fprintf(b->errors->stream, "%s: %s %s\n", b->errors->program, file->path,
                ok ? "compiled" : "failed; the output is as it was");
    fflush(b->errors->stream);
    next.stamps = must(calloc(next.paths.count + 1, sizeof(bl_stamp)));
    for (size_t i = 0; i < next.paths.count; i++)
        next.stamps[i] = stamp_as_read(w, next.paths.items[i], started);
    list_free(&w->paths);
    free(w->stamps);
    *w = next;
}

/* An editor's save may be several steps, so this waits for the last. */
static bool rebuild_if_changed(const builder *b, const input *file, watched *w) {
    unsigned left = restamp(w);
    if (!left) return false;
    while (left && !bl_is_interrupted()) {
        bl_sleep(SETTLE_MS);
        unsigned anew = restamp(w);
        left = anew ? anew : left > SETTLE_MS ? left - SETTLE_MS : 0;
    }
    rebuild(b, file, w);
    return true;
}

static bool rebuild_changed(const builder *b, watched *all) {
    bool any = false;
    for (size_t i = 0; i < b->command->input_count && !bl_is_interrupted(); i++)
        any |= rebuild_if_changed(b, &b->command->inputs[i], &all[i]);
    return any;
}

/* A build may read other files than the last, so each is followed by a new notifier. */
static void follow_one_change(const builder *b, watched *all) {
    bl_notifier *notifier = bl_notifier_create();
    for (const watched *w = all; w < all + b->command->input_count; w++)
        for (size_t i = 0; i < w->paths.count; i++) bl_notifier_add(notifier, w->paths.items[i]);
    while (!bl_is_interrupted() && !rebuild_changed(b, all)) bl_notifier_wait(notifier, POLL_MS);
    bl_notifier_destroy(notifier);
}

void watch(const builder *b) {
    const command *c = b->command;
    bl_catch_interrupts();
    watched *all = must(calloc(c->input_count, sizeof *all));
    for (size_t i = 0; i < c->input_count && !bl_is_interrupted(); i++)
        rebuild(b, &c->inputs[i], &all[i]);
    while (!bl_is_interrupted()) follow_one_change(b, all);
    for (size_t i = 0; i < c->input_count; i++) {
        list_free(&all[i].paths);
        free(all[i].stamps);
    }
    free(all);
}
