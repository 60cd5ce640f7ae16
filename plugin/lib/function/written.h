/* The file as its author wrote it, with its comments and directives: what the output is made of. */
#ifndef BL_LIB_WRITTEN_H
#define BL_LIB_WRITTEN_H

#include "source/job.h"

/* Adds `source` with the text of each #include in its place, so that it stands alone. One that is
 * not found stays as it is. Each file starts and ends with a #line, for a cursor to follow. */
void bl_paste_includes(bl_job *job, const bl_buffer *source, bl_buffer *out);
/* Takes those lines out again. */
void bl_drop_include_marks(bl_buffer *text);

/* Adds to a list of strings each macro that a condition tests and that is the host's to define:
 * neither the text nor -D has done so before. */
void bl_find_open_macros(const bl_options *options, const bl_buffer *text, bl_buffer *names);

#endif
