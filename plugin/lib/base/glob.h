/* Patterns for paths whose folders are parted by slashes. */
#ifndef BL_LIB_GLOB_H
#define BL_LIB_GLOB_H

#include <stdbool.h>

/* `?` is one character and `*` any number, within one name. `**` takes slashes too, and as a whole
 * name is any number of folders, or none. */
bool bl_glob_matches(const char *pattern, const char *path);

#endif
