/* Sleeps until the system says that something in some folder has changed.
 *
 * Its word is only a hint. Network shares say nothing, nor does a link that is pointed elsewhere,
 * nor a build without libuv. So wait for a short time, and then compare stamps whatever woke you.
 */
#ifndef BL_PLATFORM_NOTIFIER_H
#define BL_PLATFORM_NOTIFIER_H

#include <stdbool.h>

typedef struct bl_notifier bl_notifier;

/* NULL if there are no notifications to be had. The rest take that too. */
bl_notifier *bl_notifier_create(void);
/* Listens to the folder that holds the file, and to the one behind it if the file is a link. */
void bl_notifier_add(bl_notifier *notifier, const char *path);
/* Returns whether a change, since the last wait, ended this one. */
bool bl_notifier_wait(bl_notifier *notifier, unsigned milliseconds);
void bl_notifier_destroy(bl_notifier *notifier);

#endif
