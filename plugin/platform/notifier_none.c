/* A build without libuv only sleeps. */
#include "platform/notifier.h"
#include "platform/process.h"

bl_notifier *bl_notifier_create(void) {
    return NULL;
}

void bl_notifier_add(bl_notifier *notifier, const char *path) {
    (void)notifier, (void)path;
}

bool bl_notifier_wait(bl_notifier *notifier, unsigned milliseconds) {
    (void)notifier;
    bl_sleep(milliseconds);
    return false;
}

void bl_notifier_destroy(bl_notifier *notifier) {
    (void)notifier;
}
