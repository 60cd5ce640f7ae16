/* Paths as text. On Windows, \ separates as / does, and a path may start with a drive. */
#ifndef BL_PLATFORM_PATHS_H
#define BL_PLATFORM_PATHS_H

#include <stdbool.h>

bool bl_is_separator(char c);
/* Whether the path means the same from every folder, so that none can be put before it. */
bool bl_is_absolute(const char *path);
/* What follows the path's folder. */
const char *bl_file_name(const char *path);
/* Whether the path ends in `extension`, which includes its dot. Ignores the case of ASCII. */
bool bl_has_extension(const char *path, const char *extension);

#endif
