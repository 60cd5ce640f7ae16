/* Finding the file that an #include names: beside the including file if the name is in quotes,
 * then in the -I folders, and last, for <bandlimit/...>, among the builtins inside the library.
 * Godot's res:// is the nearest folder with a project.godot, or one of the -I folders. */
#ifndef BL_LIB_INCLUDES_H
#define BL_LIB_INCLUDES_H

#include "source/job.h"

/* The statement that stands for a file that is left to the host. */
#define BL_HOST_INCLUDE "bl_host_include"

typedef struct bl_include_request {
    const char *name, *from;
    bool quoted;
} bl_include_request;

/* Returns the file's shown name, which lives as long as the job, and adds its text to `text`. On
 * failure, returns NULL and adds the reason instead. */
const char *bl_include(bl_job *job, bl_include_request request, bl_buffer *text);
void bl_includes_free(bl_job *job);

#endif
