/* Reading a text file, through the host's reader if the options have one. */
#ifndef BL_LIB_FILES_H
#define BL_LIB_FILES_H

#include "options/options.h"

/* Adds the decoded text to `out`. Returns 0 or an errno value: EFBIG past the size limit. */
int bl_read_text(const bl_options *options, const char *path, bl_buffer *out);
/* The same for the file of -fbandlimit-plan, to which `settings` is then pointed. */
int bl_read_plan(const bl_options *options, bl_buffer *out, bl_settings *settings);
const char *bl_read_error(int error);

#endif
