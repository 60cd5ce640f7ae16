/* One file's path as seen from another's folder. */
#ifndef BL_PLATFORM_RELATIVE_H
#define BL_PLATFORM_RELATIVE_H

#include <stdbool.h>

/* The way from the folder of the file `anchor` to `path`, with / between its names; or the path
 * whole, if no way leads there. With `on_disk` it is the same from every working folder; without,
 * both are only text. The caller frees it. NULL if memory ran out. */
char *bl_path_from(const char *anchor, const char *path, bool on_disk);

#endif
